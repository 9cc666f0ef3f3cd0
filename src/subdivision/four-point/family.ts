import { withPositions } from '../../mesh/cage';
import { HEAP } from '../../numerics/memory';
import { Stencils } from '../../numerics/stencils';
import type { Task } from '../../numerics/task';
import { gatherPoints, type Points } from '../../numerics/vector';
import { fourPointWeights } from '../../splines/four-point-rule';
import { uvMeshOf } from '../face-varying';
import type { Family } from '../families';
import type { Level } from '../level';
import { type Split, split } from '../split';
import { cageAfterSplitting } from '../subdivide-primal';
import { type Span, START, WIDTH } from './basis';
import { blockOf, type Grid, gridOf, uvGridOf } from './grid';
import { FourPointSurface } from './surface';

/** The weights of the start of a span and of its end. */
const [AT_START, AT_END] = [START, START + 1].map((own) => Array.from({ length: WIDTH }, (_, k) => Number(k === own)));

/** Writes the rows of one step, and returns the point of each new vertex. */
function writeStep(
  grid: Grid,
  { child, facePoint, edgePoint, vertexPoint }: Split,
  rows: Stencils,
  task: Task,
): Int32Array {
  const { faceCount, cornerEdge } = grid.level.topology;
  const places = new Int32Array(child.topology.vertexCount).fill(-1);
  vertexPoint.forEach((point, vertex) => (places[point] = vertex));
  const middleOf = ({ tension, before, after }: Span): number[] => fourPointWeights(tension, before, after);
  for (let face = 0; face < faceCount; face++) {
    if (face % 4096 === 0) task.step('Subdividing', face / faceCount);
    const { alongU, alongV, vertices } = blockOf(grid, face);
    const write = (point: number, inU: readonly number[], inV: readonly number[]): void => {
      if (places[point] >= 0) return;
      rows.reserve(1, vertices.length);
      for (let j = 0; j < WIDTH; j++) {
        for (let i = 0; inV[j] !== 0 && i < WIDTH; i++)
          if (inU[i] !== 0) rows.add(vertices[j * WIDTH + i], inU[i] * inV[j]);
      }
      places[point] = rows.endRow();
    };
    const [inU, inV] = [middleOf(alongU), middleOf(alongV)];
    write(facePoint[face], inU, inV);
    write(edgePoint[cornerEdge[4 * face]], inU, AT_START);
    write(edgePoint[cornerEdge[4 * face + 1]], AT_END, inV);
    write(edgePoint[cornerEdge[4 * face + 2]], inU, AT_END);
    write(edgePoint[cornerEdge[4 * face + 3]], AT_START, inV);
  }
  return places;
}

function refined(start: Grid, startPoints: Points, levels: number, task: Task): { level: Level; points: Points } {
  let grid = start;
  let points = startPoints;
  for (let step = 0; step < levels; step++) {
    const { level, turns } = grid;
    const children = split(level, HEAP);
    const rows = new Stencils(level.topology.vertexCount);
    const part: Task = { step: (stage, done) => task.step(stage, (1 + 3 * done) * 4 ** (step - levels)) };
    const places = writeStep(grid, children, rows, part);
    points = gatherPoints(rows.apply(points), places);
    // Each corner becomes a face that starts along the corner's own edge.
    const childTurns = new Uint8Array(4 * turns.length).map((_, corner) => turns[corner >> 2] ^ (corner & 1));
    grid = { ...grid, level: children.child, turns: childTurns };
  }
  return { level: grid.level, points };
}

export const FOUR_POINT_FAMILY: Family = {
  subdivide(cage, levels, task) {
    const grid = gridOf(cage);
    const mesh = cage.uvs && uvMeshOf(cage, cage.uvs, grid.level);
    const uvs = mesh && refined(uvGridOf(grid, mesh), mesh.points, levels, task);
    return cageAfterSplitting(cage, levels, refined(grid, cage.positions, levels, task), uvs);
  },
  changeBySubdividing: () => undefined,
  surface: (cage) => new FourPointSurface(cage),
  uvSurface(cage, uvs) {
    const mesh = uvMeshOf(cage, uvs, gridOf(cage).level);
    return new FourPointSurface(withPositions(cage, mesh.points), uvGridOf(gridOf(cage), mesh));
  },
  sampler: (cage, layout) => new FourPointSurface(cage).samplerOf(layout),
};
