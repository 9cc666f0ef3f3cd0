import type { Cage } from '../cage';
import { type CageCurve, edgesOfPath } from '../cage-curves';
import { BOUNDARY_EDGE, findEdge, NON_MANIFOLD_EDGE, topologyOf } from '../topology';
import type { Finding } from '../validate';
import { SABIN_TRAITS } from './catmull-clark';
import { continues, type CurveVertex, curveVerticesOf } from './curve-vertices';
import type { CheckContext, SchemeTraits } from './traits';

/** Parameters this near are the same. */
const ROUNDING = 1e-9;

function sourceProblem(path: CageCurve): string | undefined {
  if (!path.source) return 'names no curve. Under combined, each path needs one';
  const { curve, intervals } = path.source;
  const edges = edgesOfPath(path).length;
  if (intervals.length !== 2 * edges) return `has ${edges} edges, but ${intervals.length / 2} intervals of its curve`;
  if (path.closed && !curve.closed) return 'is closed, but its curve is open';
  const stray = intervals.find((t) => !(curve.closed ? Math.abs(t) < 1e6 : t > -ROUNDING && t < 1 + ROUNDING));
  if (stray !== undefined) return `has the parameter ${stray}, but its curve runs from 0 to 1`;
  const direction = Math.sign(intervals[1] - intervals[0]);
  for (let edge = 0; edge < edges; edge++) {
    const [start, end, next] = [0, 1, 2].map((k) => intervals[(2 * edge + k) % (2 * edges)]);
    if (!(direction * (end - start) > 0)) {
      return `goes from ${start} to ${end} on its curve. Its parameters must all rise or all fall`;
    }
    const skip = next - end - (curve.closed ? Math.round(next - end) : 0);
    if ((path.closed || edge + 1 < edges) && Math.abs(skip) > ROUNDING) {
      return `skips from ${end} to ${next} on its curve. Each interval must start where the last one ends`;
    }
  }
  return undefined;
}

function unfitReason(cage: Cage, { spokes, corners }: CurveVertex): string {
  const onPaths = spokes.filter((spoke) => spoke !== undefined);
  const passing = onPaths.filter((a) => onPaths.some((b) => continues(cage, a, b))).length / 2;
  const curves = onPaths.length - passing;
  const isOpen = spokes.length > corners.length;
  const sharpen = 'Make the curves sharp, or use lofted';
  if (curves > 2) return `${curves} curves meet there, and only two may, unless they are sharp. ${sharpen}`;
  if (curves === 1 && passing === 0) return 'a curve ends there without meeting another';
  if (curves === 1) return 'the curve through it needs exactly one other edge on each side that has faces';
  if (passing === 2) return 'two curves pass it, so they must cross, with no other edge there';
  if (!isOpen && !onPaths.every(({ path }) => cage.curves![path].sharp)) {
    return `a curve ends there, which it may only do on a boundary or a sharp curve. Let it cross. ${sharpen}`;
  }
  return passing === 1
    ? 'a curve may end on another only between two faces, with no other edge there'
    : `two curves that end together need one face or three between them, not ${corners.length} in all`;
}

/** Edges and tags that the rules at curves have no place for. */
function edgeErrors(cage: Cage, { tags }: CheckContext): Finding[] {
  const topology = topologyOf(cage);
  const paths = new Map(
    cage.curves!.flatMap((path) => edgesOfPath(path).map(([a, b]) => [findEdge(topology, a, b), path] as const)),
  );
  const onCurve = new Set(cage.curves!.flatMap(({ vertices }) => vertices));
  for (let edge = 0; edge < topology.edgeCount; edge++) {
    const [a, b] = [topology.edgeVertices[2 * edge], topology.edgeVertices[2 * edge + 1]];
    const error = (code: string, problem: string): Finding[] => [
      {
        code,
        element: { kind: 'vertex', index: a },
        describe: (name) => `The edge from ${name(a)} to ${name(b)} ${problem}.`,
      },
    ];
    const kind = topology.edgeKind[edge];
    if (kind === BOUNDARY_EDGE && !paths.has(edge)) {
      return error('bare-boundary', 'is on the boundary but on no curve. Under combined, curves make all the boundary');
    }
    if (!onCurve.has(a) && !onCurve.has(b)) continue;
    if (kind === NON_MANIFOLD_EDGE) {
      return error('unfit-junction', 'touches a curve, so it needs one face, or two that are wound alike');
    }
    if (kind !== BOUNDARY_EDGE && tags.edgeSharpness[edge] > 0 && !paths.get(edge)?.sharp) {
      return error('crease-at-curve', 'has a crease and touches a curve. Under combined, use a sharp curve there');
    }
  }
  const index = cage.corners.vertices.findIndex((vertex, k) => onCurve.has(vertex) && cage.corners.sharpness[k] > 0);
  if (index < 0) return [];
  const describe: Finding['describe'] = (name) =>
    `Vertex ${name(cage.corners.vertices[index])} is on a curve, which decides its shape, so it cannot be a corner.`;
  return [{ code: 'crease-at-curve', element: { kind: 'corner', index }, describe }];
}

function curveErrors(cage: Cage, context: CheckContext): Finding[] {
  if (!cage.curves?.length) return [];
  const ofSources = cage.curves.flatMap((path, index): Finding[] => {
    const problem = sourceProblem(path);
    const describe: Finding['describe'] = (name) => `The path from ${name(path.vertices[0])} ${problem}.`;
    return problem ? [{ code: 'bad-path', element: { kind: 'path', index }, describe }] : [];
  });
  const early = [...ofSources, ...edgeErrors(cage, context)];
  if (early.length > 0) return early;
  return curveVerticesOf(cage)
    .filter(({ kind }) => kind === 'unfit')
    .map((unfit) => ({
      code: 'unfit-junction',
      element: { kind: 'vertex', index: unfit.vertex },
      describe: (name) =>
        `The scheme combined has no rule for vertex ${name(unfit.vertex)}: ${unfitReason(cage, unfit)}.`,
    }));
}

export const COMBINED_TRAITS: SchemeTraits = {
  ...SABIN_TRAITS,
  description: 'Like `sabin`, and passes exactly through curves of any kind, two at most at a point.',
  curves: true,
  errors(cage, context) {
    const errors = curveErrors(cage, context);
    return errors.length > 0 ? errors : SABIN_TRAITS.errors!(cage, context);
  },
};
