import { vertexCountOf } from '../../mesh/cage';
import { piecesOf } from '../../mesh/incidence';
import { formatCount } from '../../mesh/limits';
import { InputError } from '../../numerics/input-error';
import type { Task } from '../../numerics/task';
import { EditableMesh } from './editable-mesh';
import { type Grown, Growth, type GrowthOptions, SIMPLIFIED_SHARE } from './growth';
import { bareSamples, pointsAlong } from './samples';
import { findSharpFeatures } from './sharp-edges';
import { Simplifier } from './simplify';
import { withoutCrumbs, withoutPinholes } from './specks';
import { MeshTarget } from './target';

export interface MeshFitOptions extends GrowthOptions {
  readonly angle: number;
}

export interface MeshFit extends Grown {
  readonly crumbs: number;
  readonly pinholes: number;
}

/** A smooth surface is closer than its polygons, so simplification may stray by this many tolerances. */
const [SIMPLIFICATION_ERROR, BOLD_ERROR] = [2, 8];
/** Simplifying further leaves too little shape to grow from. */
const FEWEST_VERTICES = 8;
/** A sharp edge weighs as much as a strip of this many edge lengths. */
const CREASE_WIDTH = 0.1;

/** Finds a cage for a mesh: simplifies it along its sharp edges, and fits that (Hoppe et al. 1994). */
export function cageFromMesh(scan: MeshTarget, options: MeshFitOptions, task: Task): MeshFit {
  const { mostVertices, tolerance } = options;
  // A typical scan needs about this many vertices for a tolerance.
  const expected = Math.min(mostVertices, tolerance < Infinity ? Math.max(20, 2 / tolerance) : Infinity);
  const spacing = Math.sqrt(scan.area / expected);
  const solid = withoutCrumbs(scan.mesh, tolerance < Infinity ? 0 : Math.min(spacing, 0.05));
  const closed = withoutPinholes(solid.mesh, Math.min(spacing / 2, 0.02, tolerance));
  const target = closed.mesh === scan.mesh ? scan : new MeshTarget(scan.frame, closed.mesh);

  task.step('Finding sharp edges', 0);
  const features = findSharpFeatures(target.mesh, options.angle, spacing);
  const step = spacing / 6;
  const creasePoints = pointsAlong(target, (edge) => features.edges[edge] === 1, step);
  const creases = bareSamples(creasePoints, (CREASE_WIDTH * spacing * step) / target.area);
  const growFrom = (error: number): Grown & { hasGrown: boolean } => {
    const mesh = new EditableMesh(target.mesh, features);
    const simplifier = new Simplifier(mesh, spacing);
    if (tolerance < Infinity) simplifier.reduce(FEWEST_VERTICES, error * tolerance, task);
    simplifier.reduce(
      Math.min(mostVertices, Math.max(FEWEST_VERTICES, Math.round(SIMPLIFIED_SHARE * mostVertices))),
      Infinity,
      task,
    );
    const count = mesh.vertexCount;
    if (count > mostVertices) throw tooFewVertices(target, count);
    const grown = new Growth(mesh, target, creases, options, task).run(scan);
    return { ...grown, hasGrown: vertexCountOf(grown.cage) > count };
  };

  let fit = growFrom(SIMPLIFICATION_ERROR);
  // A very smooth mesh meets the tolerance at once, with more vertices than it needs.
  if (
    !fit.hasGrown &&
    fit.measurement.max <= tolerance &&
    tolerance < Infinity &&
    vertexCountOf(fit.cage) > 2 * FEWEST_VERTICES
  ) {
    const bold = growFrom(BOLD_ERROR);
    const isSound = bold.measurement.max <= tolerance && bold.measurement.foldedFaces.length === 0;
    if (isSound && vertexCountOf(bold.cage) < vertexCountOf(fit.cage)) fit = bold;
  }
  return { ...fit, crumbs: solid.count, pinholes: closed.count };
}

function tooFewVertices({ mesh }: MeshTarget, needed: number): InputError {
  const pieces = piecesOf(mesh.topology).length;
  const parts = pieces > 1 ? `${formatCount(pieces)} pieces, with their holes and handles,` : 'holes and handles';
  return new InputError(
    'too-few-vertices',
    `The mesh cannot be simplified below ${formatCount(needed)} vertices: its ${parts} need that many. Raise 'vertices:', or pass a 'cage:'.`,
  );
}
