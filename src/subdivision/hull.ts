import { add, boundsOf, scale, subtract } from '../numerics/vector';
import { visitBezierPoints } from '../surface/bezier-hull';
import { cornersOfCell, nestCell, QUARTERS } from '../surface/cell';
import type { Cell, Domain, HullVisitor } from '../surface/surface';
import type { PatchNode } from './patch-node';

export interface HullRequest {
  readonly domain: Domain;
  readonly slack: number;
  readonly visit: HullVisitor;
  readonly enter: (parent: PatchNode, quarter: number) => PatchNode;
}

/** The parameters of such cells all round to their corner's, but a ring that shrinks slowly may still be large. */
const SMALLEST_CELL = 2 ** -200;

/**
 * See `Surface.enclose`. Polynomial parts give their Bézier points. An extraordinary vertex has endless rings of them,
 * so once its points are within the slack, their bounding box stands for the rest.
 *
 * @param covered the cell of the node; `part` is all of it unless the node is regular
 */
export function encloseNode(request: HullRequest, node: PatchNode, covered: Cell, part: Cell): void {
  const { domain, visit } = request;
  if (node.shape.isRegular) {
    const kind = node.shape.basis ? 'biquartic' : domain;
    visitBezierPoints(kind, node.coefficients(domain, node.shape), node.anchor, covered, part, visit);
  } else if (4 * node.extent > request.slack && Math.abs(covered.size) > SMALLEST_CELL) {
    QUARTERS[domain].forEach((quarter, index) => {
      const cell = nestCell(covered, quarter);
      encloseNode(request, request.enter(node, index), cell, cell);
    });
  } else {
    const box = boundsOf(node.points);
    const margin = scale(subtract(box.max, box.min), node.shape.overshoot);
    const [min, max] = [subtract(box.min, margin), add(box.max, margin)];
    for (let k = 0; k < 8; k++) {
      const corner = add(node.anchor, [(k & 1 ? max : min)[0], (k & 2 ? max : min)[1], (k & 4 ? max : min)[2]]);
      for (const [u, v] of cornersOfCell(domain, covered)) visit(u, v, ...corner);
    }
  }
}
