import { type Cage, verticesOfFace } from '../mesh/cage';
import { nextCorner, previousCorner, type Topology, turnLeft, turnRight } from '../mesh/topology';
import { angleBetween, areaVectorOf, centerOf } from '../numerics/directions';
import { add, length, pointAt, scale, subtract, unit, type Vector, ZERO } from '../numerics/vector';

export function pointsOfFace(cage: Cage, face: number): Vector[] {
  return Array.from(verticesOfFace(cage, face), (vertex) => pointAt(cage.positions, vertex));
}

/** The mean of the faces' vertices. */
export function centerOfFaces(cage: Cage, faces: readonly number[]): Vector {
  const vertices = new Set(faces.flatMap((face) => [...verticesOfFace(cage, face)]));
  return centerOf(Array.from(vertices, (vertex) => pointAt(cage.positions, vertex)));
}

/** The mean normal, by area. Undefined if the faces have no area, or cancel out as those of a tube do. */
export function normalOfFaces(cage: Cage, faces: readonly number[]): Vector | undefined {
  const areas = faces.map((face) => areaVectorOf(pointsOfFace(cage, face)));
  const sum = areas.reduce(add, ZERO);
  return length(sum) > 1e-9 * areas.reduce((total, area) => total + length(area), 0) ? unit(sum) : undefined;
}

export function cornersOfFace({ faceOffsets }: Topology, face: number): number[] {
  const corners: number[] = [];
  for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++) corners.push(corner);
  return corners;
}

/** The half-edges of the faces that have none of the others on their far side. */
export function borderOf(topology: Topology, faces: readonly number[]): number[] {
  const inside = new Set(faces);
  const { twin, cornerFace } = topology;
  return faces.flatMap((face) =>
    cornersOfFace(topology, face).filter((corner) => twin[corner] < 0 || !inside.has(cornerFace[twin[corner]])),
  );
}

/** Splits faces into the pieces that hang together by edges, in the order of their first faces. */
export function regionsOf(topology: Topology, faces: readonly number[]): number[][] {
  const left = new Set(faces);
  const regions: number[][] = [];
  for (const seed of faces) {
    if (!left.delete(seed)) continue;
    const region = [seed];
    for (const face of region) {
      for (const corner of cornersOfFace(topology, face)) {
        const twin = topology.twin[corner];
        if (twin >= 0 && left.delete(topology.cornerFace[twin])) region.push(topology.cornerFace[twin]);
      }
    }
    regions.push(region);
  }
  return regions;
}

/** The corners of a region that lie side by side round one vertex, counter-clockwise. */
export interface Fan {
  readonly vertex: number;
  readonly corners: readonly number[];
  /** True at the region's border, which leaves by the first corner's edge and arrives in the last corner's face. */
  readonly open: boolean;
}

/** Every corner of the faces is in one fan. A vertex at which the region touches itself has several. */
export function fansOf(topology: Topology, faces: readonly number[]): Fan[] {
  const all = faces.flatMap((face) => cornersOfFace(topology, face));
  const left = new Set(all);
  const starts = all.filter((corner) => !left.has(turnRight(topology, corner)));
  const fans: Fan[] = [];
  const collect = (first: number, open: boolean): void => {
    const corners: number[] = [];
    for (let corner = first; left.delete(corner); corner = turnLeft(topology, corner)) corners.push(corner);
    if (corners.length > 0) fans.push({ vertex: topology.cornerVertex[first], corners, open });
  };
  for (const corner of starts) collect(corner, true);
  for (const corner of all) collect(corner, false);
  return fans;
}

/** The edges of a corner's face that meet at it, both pointing away from it. */
export function edgesAt(cage: Cage, topology: Topology, corner: number): [next: Vector, previous: Vector] {
  const at = (other: number): Vector => pointAt(cage.positions, topology.cornerVertex[other]);
  return [
    subtract(at(nextCorner(topology, corner)), at(corner)),
    subtract(at(previousCorner(topology, corner)), at(corner)),
  ];
}

/** Gives each face's unit normal, or zero where it has none, and computes it once. */
export function faceNormalsOf(cage: Cage): (face: number) => Vector {
  const known = new Map<number, Vector>();
  return (face) => {
    const normal = known.get(face) ?? unit(areaVectorOf(pointsOfFace(cage, face))) ?? ZERO;
    known.set(face, normal);
    return normal;
  };
}

/** Keeps the vertex of a knife edge from flying off. */
const LONGEST_MITRE = 3;

/** The step that moves a vertex by 1 along each of these unit directions, as nearly as their weighted mean allows. */
export function mitreOf(directions: readonly Vector[], weights: readonly number[]): Vector {
  const sum = directions.reduce((total, direction, i) => add(total, scale(direction, weights[i])), ZERO);
  const stretch = weights.reduce((total, weight) => total + weight, 0) / length(sum);
  const direction = unit(sum);
  return direction ? scale(direction, Math.min(stretch, LONGEST_MITRE)) : ZERO;
}

/** Gives the step of a vertex that moves the faces of its corners outward by 1. */
export function outwardStepsOf(cage: Cage, topology: Topology): (corners: readonly number[]) => Vector {
  const normalOf = faceNormalsOf(cage);
  return (corners) =>
    mitreOf(
      corners.map((corner) => normalOf(topology.cornerFace[corner])),
      corners.map((corner) => angleBetween(...edgesAt(cage, topology, corner))),
    );
}
