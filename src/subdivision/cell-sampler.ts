import type { Cage } from '../mesh/cage';
import type { Task } from '../numerics/task';
import { magnitudeOf, type Points } from '../numerics/vector';
import { writeFrame } from '../surface/frames';
import type { GridLayout } from '../surface/grid-layout';
import { copySplitPositions, mendNormals, type Sampler } from '../surface/sampler';
import { DOMAIN_CORNERS, type Surface } from '../surface/surface';
import type { Floats, Locations, Vertices } from '../surface/tessellation';
import { patchesOf } from './cage-patches';
import { DEGENERATE_NORMAL } from './cage-surface';

/**
 * A sampler that goes through the corners of a cage. The cell of a corner reaches from there to the middles of its two
 * edges and the centre of its face; i runs along the corner's own edge.
 *
 * @param surfaceWith gives the normals that degenerate tangents lack
 * @param prepare is called once for each set of points, and gives what fills the cell of a corner
 */
export function cellSampler(
  cage: Cage,
  layout: GridLayout,
  surfaceWith: (points: Points) => Surface,
  prepare: (points: Points, cells: CellWriter, task: Task) => (corner: number) => void,
): Sampler {
  const patches = patchesOf(cage);
  const { level, origins } = patches;
  let locations: Locations | undefined;

  return (points, into, task) => {
    const start = Float64Array.from(points);
    const cells = new CellWriter(layout, into, DEGENERATE_NORMAL * magnitudeOf(points));
    const fill = prepare(start, cells, task);
    for (let patch = 0; patch < patches.patchCount; patch++) {
      if (patch % 64 === 0 || layout.level > 4) task.step('Tessellating', patch / patches.patchCount);
      const size = layout.cellsOf(patch);
      const corners = patches.isWhole(level.topology.cornerFace[origins[patch]]) ? 4 : 1;
      for (let k = 0, slot = layout.slotOffsets[patch], along = 1, across = size + 1; k < corners; k++) {
        cells.moveTo(slot, along, across);
        fill(origins[patch] + k);
        slot += size * along;
        [along, across] = [across, -along];
      }
    }
    copySplitPositions(layout, into.positions);
    if (cells.isDegenerate) mendNormals(into.normals, surfaceWith(start), (locations ??= layout.locate()));
  };
}

/** Takes the samples of one cell after another. A frame is a point and two tangents. */
export class CellWriter {
  /** The steps along a cell's side. At level 0 there are none, and only (0, 0) is sampled. */
  readonly size: number;
  isDegenerate = false;
  private slot = 0;
  private along = 0;
  private across = 0;

  /** @param noise a normal shorter than this, relative to the tangents, has no direction */
  constructor(
    private readonly layout: GridLayout,
    private readonly into: Vertices<Floats>,
    private readonly noise: number,
  ) {
    this.size = (1 << layout.level) >> 1;
  }

  moveTo(slot: number, along: number, across: number): void {
    this.slot = slot;
    this.along = along;
    this.across = across;
  }

  /** @param frameAt which of the frames belongs to each corner of each cell */
  writeCorners(frames: Float64Array, frameAt: Int32Array, cell: number): void {
    const { size } = this;
    for (let k = 0; k < (size > 0 ? 4 : 1); k++) {
      const corner = DOMAIN_CORNERS.quad[k];
      this.write(size * corner[0], size * corner[1], frames, 9 * frameAt[4 * cell + k]);
    }
  }

  write(i: number, j: number, frames: Float64Array, at: number): void {
    const vertex = this.layout.slots[this.slot + i * this.along + j * this.across];
    if (!writeFrame(this.into, vertex, frames, at, this.noise)) this.isDegenerate = true;
  }
}
