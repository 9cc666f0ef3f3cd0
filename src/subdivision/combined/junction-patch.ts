import { nextCorner, previousCorner } from '../../mesh/topology';
import { pointAt, type Vector } from '../../numerics/vector';
import type { Jet } from '../../surface/surface';
import { bicubicJet } from './bicubic';
import type { Net } from './net';

/** The place in a 4 by 4 grid of each corner of its middle face, and the steps along that corner's edge and into the face. */
const CORNERS = [
  { at: 5, along: 1, inward: 4 },
  { at: 6, along: 4, inward: -1 },
  { at: 10, along: -1, inward: -4 },
  { at: 9, along: -4, inward: 1 },
];

/**
 * The B-spline patch of a small quad at a junction, which stands for the surface there. It has `first` at (0, 0).
 * Beyond a boundary or a crease, the grid goes on as parabolas.
 */
export function junctionJet({ level, points }: Net, first: number, u: number, v: number): Jet<Vector> {
  const { topology } = level;
  const grid = new Float64Array(48);
  const known = new Uint8Array(16);
  const take = (at: number, corner: number): void => {
    known[at] = 1;
    grid.set(pointAt(points, topology.cornerVertex[corner]), 3 * at);
  };
  const over = (corner: number): number => (level.isCut(corner) ? -1 : topology.twin[corner]);
  CORNERS.forEach(({ at, along, inward }, k) => {
    const corner = (first & ~3) | ((first + k) & 3);
    take(at, corner);
    const outer = over(corner);
    if (outer < 0) return;
    take(at - inward, outer ^ 2);
    take(at - inward + along, previousCorner(topology, outer));
    const diagonal = over(nextCorner(topology, outer));
    if (diagonal >= 0 && over(previousCorner(topology, corner)) >= 0) {
      take(at - inward - along, previousCorner(topology, diagonal));
    }
  });
  const extend = (at: number, step: number): void => {
    if (known[at] || !known[at + 3 * step]) return;
    known[at] = 1;
    for (let i = 3 * at; i < 3 * at + 3; i++)
      grid[i] = 3 * (grid[i + 3 * step] - grid[i + 6 * step]) + grid[i + 9 * step];
  };
  for (const { at, along, inward } of CORNERS) [at, at + along].forEach((inner) => extend(inner - inward, inward));
  // A missing corner of the grid needs the next one, which may itself be missing until a later round.
  for (const { at, along, inward } of [...CORNERS, ...CORNERS, ...CORNERS]) extend(at - inward - along, along);
  return bicubicJet(grid, 0, u, v);
}
