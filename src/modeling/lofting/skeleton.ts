import { type Cage, CAGE_DEFAULTS, packFaces } from '../../mesh/cage';
import type { CageCurve } from '../../mesh/cage-curves';
import { formatCount } from '../../mesh/limits';
import { centerOf } from '../../numerics/directions';
import { InputError } from '../../numerics/input-error';
import type { Task } from '../../numerics/task';
import { pointAt, type Vector } from '../../numerics/vector';
import type { Plan } from './plan';
import { skinLoop } from './skin';
import { spacingOf } from './spans';

export const MOST_LOFT_FACES = 100_000;

/** A `lofted` cage with its final faces and curves, whose points are only a first guess. */
export interface Skeleton {
  /** Its curves are the plan's routes. Their vertices lie on the tracks. */
  readonly cage: Cage;
  /** The vertices along each strand, with both ends even if they are the same. */
  readonly chains: readonly (readonly number[])[];
}

/** About how many faces the skins will have: exactly so many for a regular four-sided loop. */
export function facesFor({ regions }: Plan, spans: readonly number[]): number {
  return regions.reduce((sum, courses) => {
    const sides = courses.map((course) => spans[course >> 1]);
    const rim = sides.reduce((a, b) => a + b);
    return sum + (sides.length === 4 ? ((sides[0] + sides[2]) * (sides[1] + sides[3])) / 4 : (rim / 4) ** 2);
  }, 0);
}

export function skeletonOf(plan: Plan, spans: readonly number[], task: Task): Skeleton {
  const { network, strands, regions, tracks, cornerFaces } = plan;
  const expected = Math.round(facesFor(plan, spans));
  if (expected > MOST_LOFT_FACES) {
    const counts = `about ${formatCount(expected)} faces; the limit is ${formatCount(MOST_LOFT_FACES)}`;
    throw new InputError('too-large', `The loft would have ${counts}. Use fewer curves, or fewer \`spans\`.`);
  }
  const points: Vector[] = [];
  const addPoint = (point: Vector): number => points.push(point) - 1;
  const corners = new Map<number, number>();
  for (const junction of strands.flatMap(({ start, end }) => [start, end])) {
    if (junction >= 0 && !corners.has(junction)) corners.set(junction, addPoint(pointAt(network.junctions, junction)));
  }
  const chains = strands.map(({ start, end }, strand) => {
    const shareAt = spacingOf(plan, spans, strand);
    const addAt = (x: number): number => addPoint(tracks[strand].at(shareAt(x)).position);
    const first = corners.get(start) ?? addAt(0);
    return [first, ...Array.from({ length: spans[strand] - 1 }, (_, k) => addAt(k + 1)), corners.get(end) ?? first];
  });
  const faces = regions.flatMap((courses, region) => {
    task.step('Skinning the loops', region / regions.length);
    const sides = courses.map((course) => along(chains, course).slice(0, -1));
    const skin = skinLoop(sides.flatMap((side, k) => side.map((_, x) => (x === 0 ? cornerFaces[region][k] : 2))));
    const vertices = sides.flat();
    const middle = centerOf(vertices.map((vertex) => points[vertex]));
    while (vertices.length < skin.vertexCount) vertices.push(addPoint(middle));
    return skin.faces.map((face) => face.map((vertex) => vertices[vertex]));
  });
  const positions = Float64Array.from(points.flat());
  const curves = pathsOf(plan, chains);
  return { cage: { ...CAGE_DEFAULTS, scheme: 'lofted', positions, ...packFaces(faces), curves }, chains };
}

/** A curve of the cage for each route. */
function pathsOf({ network, routes, tracks }: Plan, chains: Skeleton['chains']): CageCurve[] {
  return routes.map(({ courses, closed }) => {
    const vertices = courses.flatMap((course) => along(chains, course).slice(0, -1));
    if (!closed) vertices.push(along(chains, courses.at(-1)!).at(-1)!);
    return { vertices, closed, sharp: network.curves[tracks[courses[0] >> 1].curve].sharp };
  });
}

/** The items of a course's strand, in the direction of the course. */
function along<T>(byStrand: readonly (readonly T[])[], course: number): readonly T[] {
  return course % 2 ? byStrand[course >> 1].slice().reverse() : byStrand[course >> 1];
}
