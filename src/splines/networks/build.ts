import { formatCount } from '../../mesh/limits';
import { areaVectorOf, centerOf } from '../../numerics/directions';
import { InputError } from '../../numerics/input-error';
import { type Task, UNWATCHED } from '../../numerics/task';
import { add, boundsOf, diagonalOf, dot, length, subtract } from '../../numerics/vector';
import type { Curve } from '../curve';
import type { Network, NetworkOptions } from '../network';
import { sampleCurve } from '../sampling';
import { findContacts } from './contacts';
import { assertApart, assertNoLooseEnd, type Caution, nearMisses, strayPieces } from './faults';
import { findLoops, outlineOf } from './found-loops';
import {
  curveError,
  type CurveGraph,
  edgeText,
  type Measure,
  measureEdge,
  reversedLoop,
  sentence,
  sideOf,
} from './graph';
import { cutCurves } from './junctions';
import { listedLoops, withoutHoles } from './listed-loops';

export const MOST_CURVES = 5000;
export const MOST_EDGES = 10_000;

/** The diagonal of the box round the curves themselves. */
export function sizeOfCurves(curves: readonly Curve[]): number {
  const boxes = curves.map((curve) => boundsOf(sampleCurve(curve, 1e-3 * diagonalOf(curve.positions)).points));
  return diagonalOf(boxes.flatMap(({ min, max }) => [...min, ...max]));
}

/** Finds where the curves meet and which loops they make. Throws `InputError` for curves that bound no surface. */
export function createNetwork(
  named: readonly { readonly curve: Curve; readonly name?: string }[],
  options: NetworkOptions = {},
  task: Task = UNWATCHED,
): { network: Network; cautions: Caution[] } {
  if (named.length === 0) throw new InputError('empty-list', 'A network needs at least one curve.');
  assertAtMost(named.length, MOST_CURVES, 'curves');
  const curves = named.map(({ curve }) => curve);
  const labels = named.map(({ name }, index) => (name === undefined ? `curve ${index}` : `curve '${name}'`));
  const size = sizeOfCurves(curves);
  const tolerance = Math.max(options.tolerance ?? 1e-3 * size, 1e-10 * size);
  if (tolerance > size / 10) {
    throw new InputError(
      'bad-tolerance',
      `A tolerance of ${tolerance} is over a tenth of the network's size, so unrelated curves would meet.`,
    );
  }

  const contacts = findContacts(curves, tolerance, size, task);
  const graph = cutCurves(
    { kind: 'network', curves, labels, tolerance },
    contacts.filter(({ gap }) => gap <= tolerance),
  );
  assertAtMost(graph.edges.length, MOST_EDGES, 'stretches between junctions');
  const measures = graph.edges.map((_, edge) => {
    task.step('Measuring the curves', edge / graph.edges.length);
    return measureEdge(graph, edge);
  });
  assertApart(graph, measures);
  const cautions = nearMisses(graph, contacts);

  if (!options.loops) assertNoLooseEnd(graph, measures);
  const all = options.loops ? listedLoops(graph, measures, options.loops, task) : findLoops(graph, measures, task);
  const loops = withoutHoles(graph, all, options.holes ?? []);
  const used = new Set(loops.flat().map((dart) => dart >> 1));
  const unused = graph.edges.findIndex((_, edge) => !used.has(edge));
  if (unused >= 0 && !options.loops && !options.holes) {
    const advice = cautions[0]?.message ?? 'Add curves so that each region is a simple loop, or list the `loops`.';
    const fault = sentence(`${edgeText(graph, unused)} borders no loop that can be filled. ${advice}`);
    // A near miss is the likely cause, so its curve is the one to mend.
    throw new InputError('no-loop', fault, cautions[0]?.element ?? { kind: 'curve', index: graph.edges[unused].curve });
  }
  if (loops.length === 0) throw new InputError('no-loop', 'No loop is left to fill.');
  if (!options.loops) cautions.push(...strayPieces(graph));
  if (unused >= 0) {
    cautions.push({
      code: 'unused-curve',
      element: { kind: 'curve', index: graph.edges[unused].curve },
      message: sentence(`${edgeText(graph, unused)} is in no loop, so a surface will not follow it.`),
    });
  }
  return {
    network: { ...graph, options, loops: oriented(graph, measures, loops).map((darts) => darts.map(sideOf)) },
    cautions,
  };
}

function assertAtMost(count: number, most: number, what: string): void {
  if (count <= most) return;
  throw new InputError(
    'too-large',
    `The network has ${formatCount(count)} ${what}; the limit is ${formatCount(most)}.`,
  );
}

/**
 * Turns the loops so that neighbours agree and each piece bulges outwards. One that is more like a sheet faces up, but
 * a single loop of one curve goes round the way that the curve runs.
 */
function oriented(graph: CurveGraph, measures: readonly Measure[], given: readonly number[][]): number[][] {
  const loops = given.slice();
  const loopsAt = graph.edges.map((): number[] => []);
  loops.forEach((darts, loop) => darts.forEach((dart) => loopsAt[dart >> 1].push(loop)));
  const fail = (edge: number, fault: string): InputError =>
    curveError('bad-loop', graph.edges[edge].curve, `${edgeText(graph, edge)} ${fault}`);
  const crowded = loopsAt.findIndex((at) => at.length > 2);
  if (crowded >= 0)
    throw fail(crowded, `is in ${loopsAt[crowded].length} loops, but a surface has only two sides of it to fill.`);

  const isPlaced = new Uint8Array(loops.length);
  loopsAt.forEach(([first], firstEdge) => {
    if (first === undefined || isPlaced[first]) return;
    if (!loops[first].includes(2 * firstEdge)) loops[first] = reversedLoop(loops[first]);
    isPlaced[first] = 1;
    const piece = [first];
    for (const loop of piece) {
      for (const dart of loops[loop]) {
        const other = loopsAt[dart >> 1].find((at) => at !== loop);
        if (other === undefined) continue;
        if (loops[other].includes(dart)) {
          if (isPlaced[other]) throw fail(dart >> 1, 'closes a surface with one side only, like a Möbius band.');
          loops[other] = reversedLoop(loops[other]);
        }
        if (!isPlaced[other]) piece.push(other);
        isPlaced[other] = 1;
      }
    }
    const own = piece.map((loop) => loops[loop]);
    if (facesInwards(graph, measures, own)) for (const loop of piece) loops[loop] = reversedLoop(loops[loop]);
  });
  return loops;
}

function facesInwards(graph: CurveGraph, measures: readonly Measure[], loops: readonly number[][]): boolean {
  if (loops.length === 1 && new Set(loops[0].map((dart) => graph.edges[dart >> 1].curve)).size === 1) return false;
  const outlines = loops.map((darts) => outlineOf(darts, measures));
  const middle = centerOf(outlines.map(centerOf));
  const facings = outlines.map(areaVectorOf);
  const area = facings.reduce((sum, facing) => sum + length(facing), 0);
  const volume = facings.reduce((sum, facing, k) => sum + dot(facing, subtract(centerOf(outlines[k]), middle)), 0);
  const [x, y, z] = facings.reduce(add);
  if (Math.hypot(x, y, z) < 0.8 * area) return volume < 0;
  return ([z, y, x].find((part) => Math.abs(part) > 0.1 * area) ?? 0) < 0;
}
