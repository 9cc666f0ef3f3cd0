import type { Cage } from '../../mesh/cage';
import { sharpenWholeLines, straightOn } from '../../mesh/grid-lines';
import { optionsOf } from '../../mesh/scheme-options';
import { cachedByTopology, nextCorner, previousCorner, type Topology } from '../../mesh/topology';
import type { UvMesh } from '../face-varying';
import { baseLevelOf, Level } from '../level';
import { type Span, START, WIDTH } from './basis';

/** A level whose sharp edges part it into rectangles, tubes and tori. */
export interface Grid {
  readonly level: Level;
  /** Along the first edge of the first face of each piece, and across it. */
  readonly tensions: readonly [number, number];
  /** For each face, the tension along its first edge: 0 or 1. */
  readonly turns: Uint8Array;
}

/** All that the surface over a face depends on. */
export interface Block {
  readonly alongU: Span;
  readonly alongV: Span;
  /** Row by row, with u running first. A place beyond a sharp edge holds the face's first vertex, and gets no weight. */
  readonly vertices: Int32Array;
}

function withSharpness({ rules, topology, vertexSharpness }: Level, edgeSharpness: Float64Array): Level {
  return new Level(rules, topology, edgeSharpness, vertexSharpness, undefined);
}

export const gridOf: (cage: Cage) => Grid = cachedByTopology((cage) => {
  const base = baseLevelOf(cage);
  const { tension, cross_tension: across } = optionsOf(cage);
  return {
    level: withSharpness(base, sharpenWholeLines(base.topology, base.edgeSharpness)),
    tensions: [Number(tension), typeof across === 'number' ? across : Number(tension)],
    turns: turnsOf(base.topology),
  };
});

/** The grid of a cage's UVs. A seam, like a crease, acts along its whole line. */
export function uvGridOf(grid: Grid, { level }: UvMesh): Grid {
  const { topology } = grid.level;
  const cuts = new Float64Array(topology.edgeCount);
  topology.cornerEdge.forEach((edge, corner) => level.isCut(corner) && (cuts[edge] = Infinity));
  // Where a seam ends, the line across is cut too. Otherwise the seam's two sides would pull the rest of its line apart.
  const isSeam = (corner: number): boolean => topology.twin[corner] >= 0 && level.topology.twin[corner] < 0;
  for (let corner = 0; corner < topology.twin.length; corner++) {
    const next = isSeam(corner) ? straightOn(topology, corner) : -1;
    if (next >= 0 && !isSeam(next)) cuts[topology.cornerEdge[nextCorner(topology, corner)]] = Infinity;
  }
  const whole = sharpenWholeLines(topology, cuts);
  const sharpness = new Float64Array(level.topology.edgeCount);
  level.topology.cornerEdge.forEach((edge, corner) => (sharpness[edge] ||= whole[topology.cornerEdge[corner]]));
  return { ...grid, level: withSharpness(level, sharpness) };
}

function turnsOf({ faceCount, twin }: Topology): Uint8Array {
  const turns = new Uint8Array(faceCount);
  const isReached = new Uint8Array(faceCount);
  for (let seed = 0; seed < faceCount; seed++) {
    if (isReached[seed]) continue;
    isReached[seed] = 1;
    const piece = [seed];
    for (const face of piece) {
      for (let corner = 4 * face; corner < 4 * face + 4; corner++) {
        const other = twin[corner];
        if (other < 0 || isReached[other >> 2]) continue;
        isReached[other >> 2] = 1;
        turns[other >> 2] = (turns[face] ^ corner ^ other) & 1;
        piece.push(other >> 2);
      }
    }
  }
  return turns;
}

/** The origin of the face across side `side` of the face with this origin, with the same axes; -1 at a sharp edge. */
function across(level: Level, origin: number, side: number): number {
  const turned = (corner: number, steps: number): number => (corner & ~3) | ((corner + steps) & 3);
  const corner = turned(origin, side);
  return level.isCut(corner) ? -1 : turned(level.topology.twin[corner], 2 - side);
}

/** The origins of up to five faces in a line, from the side `back`, and the number that come before the given one. */
function lineOf(level: Level, origin: number, back: number): { origins: number[]; before: number } {
  const origins = [origin];
  for (let next = across(level, origin, back); next >= 0 && origins.length <= START; next = across(level, next, back)) {
    origins.unshift(next);
  }
  const before = origins.length - 1;
  const forth = back ^ 2;
  for (let next = across(level, origin, forth); next >= 0; next = across(level, next, forth)) {
    if (origins.push(next) > before + START) break;
  }
  return { origins, before };
}

export function blockOf({ level, tensions, turns }: Grid, face: number): Block {
  const { topology } = level;
  const { cornerVertex } = topology;
  const vertices = new Int32Array(WIDTH * WIDTH).fill(cornerVertex[4 * face]);
  const column = lineOf(level, 4 * face, 0);
  const rows = column.origins.map((origin) => lineOf(level, origin, 3));
  rows.forEach(({ origins, before }, j) => {
    origins.forEach((origin, i) => {
      const at = (j + START - column.before) * WIDTH + i + START - before;
      const next = nextCorner(topology, origin);
      vertices[at] = cornerVertex[origin];
      vertices[at + 1] = cornerVertex[next];
      vertices[at + WIDTH] = cornerVertex[previousCorner(topology, origin)];
      vertices[at + WIDTH + 1] = cornerVertex[nextCorner(topology, next)];
    });
  });
  const [alongU, alongV] = [rows[column.before], column].map(({ origins, before }, axis) => ({
    tension: tensions[turns[face] ^ axis],
    before,
    after: origins.length - 1 - before,
  }));
  return { alongU, alongV, vertices };
}
