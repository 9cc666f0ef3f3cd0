import { type Cage, faceCountOf, usedPoints } from '../mesh/cage';
import { hasOptions } from '../mesh/scheme-options';
import { resolveTags } from '../mesh/tags';
import { assertUsable } from '../mesh/validate';
import { InputError } from '../numerics/input-error';
import { Stencils } from '../numerics/stencils';
import { type Task, UNWATCHED } from '../numerics/task';
import { add, magnitudeOf, pointAt, type Points, scale, type Vector } from '../numerics/vector';
import { baseLevelOf, type Level } from '../subdivision/level';
import type { PatchNode } from '../subdivision/patch-node';
import { NET_COLUMNS, NET_ROWS } from '../subdivision/regular-basis';
import { writeRegularNet } from '../subdivision/regular-net';
import { ringOf, sectorOf } from '../subdivision/sector';
import { ShapeSurface } from '../subdivision/shape-surface';
import { subdivide } from '../subdivision/subdivide';
import { nestCell, QUARTERS, WHOLE_DOMAIN } from '../surface/cell';
import { Facet } from '../surface/facet';
import { assertTolerance } from '../surface/flat-cells';
import type { Cell } from '../surface/surface';
import * as bounds from './depth-bounds';

/**
 * How many uniform Catmull-Clark steps bring the cage's faces within a tolerance of the limit surface. An estimate is
 * absent where the cage has no face of its kind, and infinite where its theorem gives no bound.
 */
export interface DepthReport {
  /** From sampling every face, whatever its tags. */
  readonly measured: number;
  /** For the faces without an extraordinary vertex. */
  readonly regular?: number;
  /** Three estimates for the faces with one. */
  readonly firstOrder?: number;
  readonly secondOrder?: number;
  readonly matrix?: number;
  /** The share of the faces that no theorem covers: those at boundaries, sharp features and valence 2, or all of a huge cage or of one with other weights. */
  readonly uncovered: number;
}

/** The estimates are left out if the steps that they need first would make more faces than this. */
const MOST_ESTIMATED_FACES = 1_000_000;

/** No finer cell has parameters to tell apart. */
const DEEPEST = 50;

export function subdivisionDepths(cage: Cage, tolerance: number, task: Task = UNWATCHED): DepthReport {
  const surface = catmullClarkSurface(cage, tolerance);
  let measured = 0;
  for (let patch = 0; patch < surface.patchCount; patch++) {
    const start = surface.patch(patch).corner === undefined ? 0 : 1;
    const tick = (): void => task.step('Measuring the depth', patch / surface.patchCount);
    measured = new DepthSearch(surface, patch, tolerance, tick).measure(start, measured);
  }
  return { measured, ...estimates(cage, tolerance, task) };
}

/** The depth for each patch by the theorem for regular faces, and by sampling on the way down to them. */
export function patchDepths(cage: Cage, tolerance: number, task: Task): Int32Array {
  const surface = catmullClarkSurface(cage, tolerance);
  return new Int32Array(surface.patchCount).map((_, patch) => {
    const tick = (): void => task.step('Measuring the depth', patch / surface.patchCount);
    return new DepthSearch(surface, patch, tolerance, tick).bound();
  });
}

function catmullClarkSurface(cage: Cage, tolerance: number): ShapeSurface {
  assertTolerance(tolerance);
  if (cage.scheme !== 'catmull_clark') {
    throw new InputError('wrong-scheme', `This needs a cage with the scheme catmull_clark, not ${cage.scheme}.`);
  }
  const rounding = 1e-13 * magnitudeOf(usedPoints(cage));
  if (tolerance < rounding) {
    throw new InputError(
      'bad-tolerance',
      `The tolerance ${tolerance} is lost in the rounding of this cage's coordinates. Give at least ${rounding.toPrecision(1)}.`,
    );
  }
  assertUsable(cage);
  return new ShapeSurface(cage);
}

function gridOf(points: Points, net: Int32Array): Vector[][] {
  const grid: Vector[][] = [[], [], [], []];
  net.forEach((point, k) => (grid[NET_ROWS[k]][NET_COLUMNS[k]] = pointAt(points, point)));
  return grid;
}

/** The half of a cubic B-spline segment that starts at `start`, which is 0 or 1/2. */
function halve([a, b, c, d]: readonly Vector[], start: number): Vector[] {
  const middle = (p: Vector, q: Vector): Vector => scale(add(p, q), 1 / 2);
  const [ab, bc, cd] = [middle(a, b), middle(b, c), middle(c, d)];
  return [ab, middle(b, middle(ab, bc)), bc, middle(c, middle(bc, cd)), cd].slice(2 * start, 2 * start + 4);
}

function quarterOfGrid(grid: bounds.Grid, { u, v }: Cell): bounds.Grid {
  const rows = grid.map((row) => halve(row, u));
  const columns = rows.map((_, column) =>
    halve(
      rows.map((row) => row[column]),
      v,
    ),
  );
  return columns.map((_, row) => columns.map((column) => column[row]));
}

class DepthSearch {
  constructor(
    private readonly surface: ShapeSurface,
    private readonly patch: number,
    private readonly tolerance: number,
    private readonly tick: () => void,
  ) {}

  bound(): number {
    return this.descend(this.surface.root(this.patch), WHOLE_DOMAIN, 0, 0, (grid, _, depth, known) =>
      Math.max(known, depth + bounds.regularDepth(grid, this.tolerance)),
    );
  }

  /** The greater of `known` and the patch's depth, counted from `start`. */
  measure(start: number, known: number): number {
    return this.descend(this.surface.root(this.patch), WHOLE_DOMAIN, start, known, this.measureRegular);
  }

  private descend(
    node: PatchNode,
    cell: Cell,
    depth: number,
    known: number,
    atRegular: typeof this.measureRegular,
  ): number {
    this.tick();
    const { shape, points, anchor } = node;
    if (shape.isRegular) {
      return atRegular(
        gridOf(points, shape.net).map((row) => row.map((point) => add(anchor, point))),
        cell,
        depth,
        known,
      );
    }
    const corners = Array.from(shape.level.topology.cornerVertex.subarray(0, 4), (k) =>
      add(anchor, pointAt(points, k)),
    );
    if (depth === DEEPEST || this.isClose(corners, cell)) return Math.max(known, depth);
    return QUARTERS.quad.reduce(
      (most, quarter, k) => this.descend(node.quarter(k), nestCell(cell, quarter), depth + 1, most, atRegular),
      known,
    );
  }

  private readonly measureRegular = (grid: bounds.Grid, cell: Cell, depth: number, known: number): number => {
    this.tick();
    const upper = depth + bounds.regularDepth(grid, this.tolerance);
    // The bound is at most a step too high, so once the deepest place is found little else is looked at.
    if (upper <= known || upper === depth || upper >= DEEPEST) return Math.max(known, upper);
    if (this.isClose([grid[1][1], grid[1][2], grid[2][2], grid[2][1]], cell)) return Math.max(known, depth);
    return QUARTERS.quad.reduce(
      (most, quarter) => this.measureRegular(quarterOfGrid(grid, quarter), nestCell(cell, quarter), depth + 1, most),
      known,
    );
  };

  private isClose(corners: Vector[], cell: Cell): boolean {
    const facet = new Facet(corners, cell);
    return (
      facet.gapAt(this.surface, this.patch, 0, 0) <= this.tolerance &&
      facet.sampledGap(this.surface, this.patch) <= this.tolerance
    );
  }
}

/** The corners of a face whose vertices are not of valence 4, or undefined if the face is beyond the theorems. */
function extraordinaryCorners(level: Level, face: number): number[] | undefined {
  const { faceOffsets, cornerVertex } = level.topology;
  const corners: number[] = [];
  for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++) {
    const vertex = cornerVertex[corner];
    if (level.sharpEdges[vertex] > 0 || level.vertexSharpness[vertex] > 0 || level.faceCounts[vertex] < 3)
      return undefined;
    if (level.faceCounts[vertex] !== 4) corners.push(corner);
  }
  return corners;
}

/** The patch of a smooth quad whose only extraordinary vertex, if any, is at `corner`. */
export function patchAt(cage: Cage, corner: number): bounds.ExtraordinaryPatch {
  const level = baseLevelOf(cage);
  const net = new Int32Array(16);
  writeRegularNet({ level, base: 0 }, corner, new Stencils(0), net, 0);
  const ring = ringOf(level, sectorOf(level, corner).corners, true).map((vertex) => pointAt(cage.positions, vertex));
  const grid = gridOf(cage.positions, net);
  // Unless the valence is 4, the point below the vertex is found by turning the other way.
  grid[0][1] = ring[ring.length - 2];
  return { grid, ring };
}

function estimates(original: Cage, tolerance: number, task: Task): Omit<DepthReport, 'measured'> {
  if (hasOptions(original)) return { uncovered: 1 };
  // The theorems want quads with one extraordinary vertex at most, which two steps always give.
  const needsStep = (level: Level): boolean =>
    level.topology.faceSize !== 4 ||
    level.topology.faceOffsets.subarray(1).some((_, face) => (extraordinaryCorners(level, face)?.length ?? 0) > 1);
  let cage = original;
  let taken = 0;
  for (; needsStep(baseLevelOf(cage)); taken++) {
    if (cage.faceVertices.length > MOST_ESTIMATED_FACES) return { uncovered: 1 };
    cage = subdivide(cage, 1, task);
  }

  const depths: Partial<Record<'regular' | 'firstOrder' | 'secondOrder' | 'matrix', number>> = {};
  const raise = (kind: keyof typeof depths, depth: number): void =>
    void (depths[kind] = Math.max(depths[kind] ?? 0, taken + depth));
  const level = baseLevelOf(cage);
  const { hidden } = resolveTags(cage);
  let uncovered = 0;
  let shown = 0;
  for (let face = 0; face < faceCountOf(cage); face++) {
    task.step('Estimating the depth', face / faceCountOf(cage));
    if (hidden[face]) continue;
    shown++;
    const corners = extraordinaryCorners(level, face);
    if (!corners) uncovered++;
    else if (corners.length === 0) raise('regular', bounds.regularDepth(patchAt(cage, 4 * face).grid, tolerance));
    else {
      const patch = patchAt(cage, corners[0]);
      const valence = level.faceCounts[cage.faceVertices[corners[0]]];
      const norm = bounds.secondOrderNorm(patch);
      raise('firstOrder', bounds.firstOrderDepth(valence, bounds.firstOrderNorm(patch), norm, tolerance));
      raise('secondOrder', bounds.secondOrderDepth(valence, norm, tolerance));
      raise('matrix', bounds.matrixDepth(valence, norm, tolerance));
    }
  }
  return { ...depths, uncovered: shown && uncovered / shown };
}
