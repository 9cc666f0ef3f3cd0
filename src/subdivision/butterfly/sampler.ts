import { nextCorner, type Topology, turnLeft } from '../../mesh/topology';
import { IntList } from '../../numerics/grow';
import { type Memory, withScratch } from '../../numerics/memory';
import { Stencils } from '../../numerics/stencils';
import type { Task } from '../../numerics/task';
import { magnitudeOf, type Points } from '../../numerics/vector';
import { QUARTERS } from '../../surface/cell';
import { writeFrame } from '../../surface/frames';
import type { GridLayout } from '../../surface/grid-layout';
import { copySplitPositions, mendNormals, type Sampler } from '../../surface/sampler';
import type { Surface } from '../../surface/surface';
import type { Floats, Locations, Vertices } from '../../surface/tessellation';
import { DEGENERATE_NORMAL } from '../cage-surface';
import { quarterOf } from '../split';
import { apexAcross, beyond, EdgePoints, farEnd } from './edge-points';
import { type Net, REGULAR, splitNet } from './net';
import type { Plan } from './plan';

/** Patches are refined together until they make this many triangles. A single batch is kept for the next positions. */
const BATCH_TRIANGLES = 2 ** 19;

/** A regular vertex with its two rings; see `RingTangents`. */
const RING_SIZE = 19;

/** How some vertices of a layout follow from the cage. */
interface Batch {
  readonly rows: Stencils;
  /** For each vertex among regular ones: its number, then the points of its rings. */
  readonly regular: Int32Array;
  /** For each other vertex: its number, its point, and the points that hold its two tangents. */
  readonly others: Int32Array;
}

/** Triangles of a level, each with the corner at its origin, that corner's slot, and its size in slots, signed. */
interface Cells {
  readonly origins: Int32Array;
  readonly slots: Int32Array;
  readonly sizes: Int32Array;
}

/** The refined points are on the surface already, so all that sampling adds to them is tangents. */
export function refiningSampler(
  plan: Plan,
  layout: GridLayout,
  surfaceWith: (points: Points) => Surface,
  batchTriangles = BATCH_TRIANGLES,
): Sampler {
  const { patchCount, faceCount } = plan.patches;
  // Each batch starts from the whole cage, so none is smaller than that.
  const batchSize = Math.ceil(Math.max(batchTriangles, faceCount) / 4 ** layout.level);
  let kept: Batch | undefined;
  let points: Points = new Float64Array(0);
  let locations: Locations | undefined;

  return (given, into, task) => {
    const noise = DEGENERATE_NORMAL * magnitudeOf(given);
    const isPlanned = new Uint8Array(kept ? 0 : layout.vertexCount);
    let isSound = true;
    for (let first = 0; first < patchCount; first += batchSize) {
      const end = Math.min(patchCount, first + batchSize);
      const part: Task = { step: (stage, done) => task.step(stage, (first + done * (end - first)) / patchCount) };
      part.step('Tessellating', 0);
      const batch = kept ?? withScratch((memory) => planBatch(plan, layout, [first, end], isPlanned, memory, part));
      if (patchCount <= batchSize) kept = batch;
      if (points.length < 3 * batch.rows.pointCount) points = new Float64Array(3 * batch.rows.pointCount);
      points.set(given);
      if (!writeBatch(plan, batch, batch.rows.complete(points), into, noise)) isSound = false;
    }
    copySplitPositions(layout, into.positions);
    if (!isSound) mendNormals(into.normals, surfaceWith(Float64Array.from(given)), (locations ??= layout.locate()));
  };
}

/** False if some normal has no direction. */
function writeBatch(
  plan: Plan,
  { regular, others }: Batch,
  points: Points,
  into: Vertices<Floats>,
  noise: number,
): boolean {
  const { along, across } = plan.tangents.of(REGULAR, 6, true);
  const frame = new Float64Array(9);
  let isSound = true;
  for (let at = 0; at < regular.length; at += 1 + RING_SIZE) {
    for (let axis = 0; axis < 3; axis++) {
      let first = 0;
      let second = 0;
      // Both masks are odd, so opposite points are taken together.
      for (let ring = 1; ring < RING_SIZE; ring += 6) {
        for (let k = ring; k < ring + 3; k++) {
          const difference = points[3 * regular[at + 1 + k] + axis] - points[3 * regular[at + 4 + k] + axis];
          first += along[k] * difference;
          second += across[k] * difference;
        }
      }
      frame[axis] = points[3 * regular[at + 1] + axis];
      frame[3 + axis] = first;
      frame[6 + axis] = second;
    }
    if (!writeFrame(into, regular[at], frame, 0, noise)) isSound = false;
  }
  for (let at = 0; at < others.length; at += 4) {
    for (let i = 0; i < 9; i++) frame[i] = points[3 * others[at + 1 + Math.floor(i / 3)] + (i % 3)];
    if (!writeFrame(into, others[at], frame, 0, noise)) isSound = false;
  }
  return isSound;
}

function planBatch(
  plan: Plan,
  layout: GridLayout,
  [first, end]: readonly [number, number],
  isPlanned: Uint8Array,
  memory: Memory,
  task: Task,
): Batch {
  const stride = (1 << layout.level) + 1;
  const rows = new Stencils(plan.net.level.topology.vertexCount);
  // A vertex for every two triangles, and the tangents of the few round each extraordinary vertex.
  const vertexCount = Math.ceil(((end - first) * 4 ** layout.level) / 2);
  const tangentCount = Math.min(vertexCount, 5 * (end - first));
  rows.reserve(vertexCount + 10 * tangentCount, 10 * vertexCount + 100 * tangentCount);
  let step = new EdgePoints(plan.net, plan.rule, rows);
  let cells: Cells = {
    origins: plan.patches.origins.subarray(first, end),
    slots: layout.slotOffsets.subarray(first, end),
    sizes: memory.ints(end - first).fill(stride - 1),
  };
  const regular = new IntList();
  const others = new IntList();
  const noteVertices = (tick: (done: number) => void): void => {
    const { net } = step;
    for (let cell = 0; cell < cells.origins.length; cell++) {
      if (cell % 16384 === 0) tick(cell / cells.origins.length);
      for (let k = 0, corner = cells.origins[cell]; k < 3; k++, corner = nextCorner(net.level.topology, corner)) {
        const vertex = layout.slots[cells.slots[cell] + cells.sizes[cell] * (k === 2 ? stride : k)];
        if (isPlanned[vertex]) continue;
        isPlanned[vertex] = 1;
        if (isAmongRegular(net, corner, plan.rule.valenceThree !== undefined)) noteRings(step, corner, vertex, regular);
        else noteTangents(plan, step, corner, vertex, others);
      }
    }
  };
  // Where there is no tangent plane, the normal would depend on the level that it is taken at.
  noteVertices((done) => task.step('Tessellating', done / 4 ** layout.level));
  for (let level = 0; level < layout.level; level++) {
    task.step('Tessellating', 4 ** (level - layout.level));
    const parent = step.net.level;
    const children = splitNet(step.net, memory, verticesNear(parent.topology, cells.origins, memory));
    cells = quartersOf(cells, stride, memory, (origin, quarter) => quarterOf(parent, children, origin, quarter));
    step = new EdgePoints(children, plan.rule, rows, step.ofChildren(children));
  }
  if (layout.level > 0) noteVertices((done) => task.step('Tessellating', (1 + done) / 2));
  return { rows, regular: regular.view(), others: others.view() };
}

/** Flags the vertices of some faces and their neighbours, whose refinement is all that those faces need. */
function verticesNear({ cornerVertex, vertexCount }: Topology, origins: Int32Array, memory: Memory): Uint8Array {
  const own = memory.bytes(vertexCount);
  const near = memory.bytes(vertexCount);
  for (const origin of origins) {
    for (let corner = origin - (origin % 3), end = corner + 3; corner < end; corner++) own[cornerVertex[corner]] = 1;
  }
  for (let at = 0; at < cornerVertex.length; at += 3) {
    if (!(own[cornerVertex[at]] | own[cornerVertex[at + 1]] | own[cornerVertex[at + 2]])) continue;
    near[cornerVertex[at]] = near[cornerVertex[at + 1]] = near[cornerVertex[at + 2]] = 1;
  }
  return near;
}

function quartersOf(
  cells: Cells,
  stride: number,
  memory: Memory,
  originOf: (origin: number, quarter: number) => number,
): Cells {
  const [origins, slots, sizes] = [0, 1, 2].map(() => memory.ints(4 * cells.origins.length));
  for (let child = 0; child < origins.length; child++) {
    const { u, v, size } = QUARTERS.triangle[child & 3];
    origins[child] = originOf(cells.origins[child >> 2], child & 3);
    slots[child] = cells.slots[child >> 2] + cells.sizes[child >> 2] * (u + v * stride);
    sizes[child] = cells.sizes[child >> 2] * size;
  }
  return { origins, slots, sizes };
}

/** True when the next step round the corner's vertex is that of the regular lattice. */
function isAmongRegular({ level: { topology }, kinds }: Net, corner: number, heedsApexes: boolean): boolean {
  if (kinds[topology.cornerVertex[corner]] !== REGULAR) return false;
  for (let k = 0, spoke = corner; k < 6; k++, spoke = turnLeft(topology, spoke)) {
    const outer = nextCorner(topology, spoke);
    if (kinds[topology.cornerVertex[outer]] !== REGULAR) return false;
    if (heedsApexes && kinds[apexAcross(topology, outer)] !== REGULAR) return false;
  }
  return true;
}

function noteRings(step: EdgePoints, corner: number, vertex: number, list: IntList): void {
  const { topology } = step.net.level;
  const at = list.extend(1 + RING_SIZE);
  const { values } = list;
  values[at] = vertex;
  values[at + 1] = step.ofVertex(topology.cornerVertex[corner]);
  for (let k = at + 2, spoke = corner; k < at + 8; k++, spoke = turnLeft(topology, spoke)) {
    values[k] = step.ofVertex(farEnd(topology, spoke));
    values[k + 6] = step.ofVertex(beyond(topology, spoke));
    values[k + 12] = step.ofVertex(apexAcross(topology, nextCorner(topology, spoke)));
  }
}

function noteTangents(plan: Plan, step: EdgePoints, corner: number, vertex: number, list: IntList): void {
  const { points, along, across } = plan.tangents.at(step, corner);
  list.push(vertex);
  list.push(points[0]);
  step.rows.reserve(2, 2 * points.length);
  for (const mask of [along, across]) {
    for (let i = 0; i < points.length; i++) step.rows.add(points[i], mask[i]);
    list.push(step.rows.endRow());
  }
}
