import { type Cage, withPositions } from '../../mesh/cage';
import { nextCorner, previousCorner, turnLeft } from '../../mesh/topology';
import { angleBetween } from '../../numerics/directions';
import { magnitudeOf, weightedSum } from '../../numerics/vector';
import { writeFrame } from '../../surface/frames';
import type { GridLayout } from '../../surface/grid-layout';
import { copySplitPositions, evaluatingSampler, mendNormals, type Sampler } from '../../surface/sampler';
import type { Locations } from '../../surface/tessellation';
import { patchesOf } from '../cage-patches';
import { DEGENERATE_NORMAL } from '../cage-surface';
import { vertexLimit } from '../vertex-limit';
import { baseNetOf, type ChildNet, type Net, stepNet, supportOf } from './net';
import { junctionJet } from './junction-patch';
import { tangentOf } from './spans';
import { Strip } from './strip';
import { CombinedSurface } from './surface';

/** Faces are refined together up to this many, which bounds the memory. */
const BATCH = 2 ** 14;

/** The normal on a curve is read off a level this deep. Each further one would cut its error by four. */
const RIM_LEVEL = 7;

/** Two curves that leave a junction more nearly in line than this do not tell its normal. */
const LEAST_SINE = 1e-3;

/** A quad of some level, as a square of slots: the one at its first corner, and the strides along its two edges there. */
interface Tile {
  readonly face: number;
  readonly slot: number;
  readonly along: number;
  readonly across: number;
}

/**
 * Refines one step beyond the layout. There the ring of a vertex that is on no curve gets no more corrections, so the
 * masks of Sabin's rules give its exact limit. A vertex on a curve takes the curve's own point.
 */
export function combinedSampler(cage: Cage, layout: GridLayout): Sampler {
  if (layout.level === 0)
    return evaluatingSampler(layout, (points) => new CombinedSurface(withPositions(cage, points)));
  const patches = patchesOf(cage);
  let locations: Locations | undefined;

  return (points, into, task) => {
    const moved = withPositions(cage, Float64Array.from(points));
    const base = baseNetOf(moved);
    const noise = DEGENERATE_NORMAL * magnitudeOf(base.points);
    const done = new Uint8Array(layout.vertexCount);
    const frame = new Float64Array(9);
    let isDegenerate = false;
    const write = (slot: number): void => {
      if (!writeFrame(into, layout.slots[slot], frame, 0, noise)) isDegenerate = true;
    };

    /** Samples the first corner of each tile. */
    function sampleCorners(net: Net, tiles: readonly Tile[], level: number): void {
      const left = tiles.filter(({ face, slot }) => {
        if (!net.onCurve[net.level.topology.cornerVertex[4 * face]]) frameOffCurves(net, 4 * face, frame);
        else if (!frameOnCurve(net, 4 * face, RIM_LEVEL - level, frame)) return true;
        write(slot);
        return false;
      });
      if (left.length === 0) return;
      const child = stepRound(net, left);
      sampleCorners(
        child,
        left.map((tile) => ({ ...tile, face: child.cornerChild[4 * tile.face] })),
        level + 1,
      );
    }

    /** @param size the cells along a side of each tile */
    function sampleTiles(net: Net, tiles: readonly Tile[], size: number): void {
      const most = Math.max(4, BATCH / (4 * size * size));
      for (let start = 0; start < tiles.length; start += most) {
        task.step('Tessellating', tiles[start].slot / layout.slots.length);
        const batch = tiles.slice(start, start + most);
        const child = stepRound(net, batch);
        const quarters: Tile[] = [];
        for (const tile of batch) {
          let { slot, along, across } = tile;
          for (let k = 0; k < 4; k++) {
            if (size > 1 || done[layout.slots[slot]] === 0) {
              quarters.push({ face: child.cornerChild[4 * tile.face + k], slot, along, across });
            }
            if (size === 1) done[layout.slots[slot]] = 1;
            slot += size * along;
            const turned = -along;
            along = across;
            across = turned;
          }
        }
        if (size > 1) sampleTiles(child, quarters, size / 2);
        else sampleCorners(child, quarters, layout.level + 1);
      }
    }

    const first = stepNet(base);
    const tiles: Tile[] = [];
    patches.origins.forEach((origin, patch) => {
      const size = layout.cellsOf(patch);
      const corners = patches.isWhole(patches.level.topology.cornerFace[origin]) ? 4 : 1;
      for (let k = 0, slot = layout.slotOffsets[patch], along = 1, across = size + 1; k < corners; k++) {
        tiles.push({ face: first.cornerChild[origin + k], slot, along, across });
        slot += size * along;
        [along, across] = [across, -along];
      }
    });
    sampleTiles(first, tiles, 2 ** (layout.level - 1));
    copySplitPositions(layout, into.positions);
    if (isDegenerate) mendNormals(into.normals, new CombinedSurface(moved), (locations ??= layout.locate()));
  };
}

function stepRound(net: Net, tiles: readonly Tile[]): ChildNet {
  return stepNet(
    net,
    supportOf(
      net.level.topology,
      tiles.map(({ face }) => face),
    ),
  );
}

/** For each quad round a regular vertex, the weights of its next and opposite corners in the two tangents. */
const TANGENT_WEIGHTS = [4, 1, 0, 1, 0, -1, 4, 1, -4, -1, 0, -1, 0, 1, -4, -1];

function frameOffCurves({ level, points }: Net, first: number, frame: Float64Array): void {
  const { topology } = level;
  const { cornerVertex } = topology;
  const vertex = cornerVertex[first];
  const isRegular =
    level.faceCounts[vertex] === 4 && level.sharpEdges[vertex] === 0 && level.vertexSharpness[vertex] === 0;
  if (!isRegular || level.besideTuned?.[vertex]) {
    const { vertices, position, along, across } = vertexLimit(level, first);
    [position, along, across].forEach((mask, k) => frame.set(weightedSum(points, vertices, mask), 3 * k));
    return;
  }
  frame.fill(0);
  for (let at = 0, corner = first; at < 16; at += 4, corner = turnLeft(topology, corner)) {
    const next = 3 * cornerVertex[nextCorner(topology, corner)];
    const opposite = 3 * cornerVertex[corner ^ 2];
    for (let axis = 0; axis < 3; axis++) {
      const edge = points[next + axis] - points[3 * vertex + axis];
      const face = points[opposite + axis] - points[3 * vertex + axis];
      frame[axis] += (4 * edge + face) / 36;
      frame[3 + axis] += TANGENT_WEIGHTS[at] * edge + TANGENT_WEIGHTS[at + 1] * face;
      frame[6 + axis] += TANGENT_WEIGHTS[at + 2] * edge + TANGENT_WEIGHTS[at + 3] * face;
    }
  }
  for (let axis = 0; axis < 3; axis++) frame[axis] += points[3 * vertex + axis];
}

/** False where it takes another step to tell, as next to a junction. */
function frameOnCurve(net: Net, corner: number, stepsLeft: number, frame: Float64Array): boolean {
  const { topology } = net.level;
  const previous = previousCorner(topology, corner);
  const [leaving, arriving] = [net.spans.get(corner), net.spans.get(previous)];
  if (!leaving && !arriving) return frameOnCurve(net, turnLeft(topology, corner), stepsLeft, frame);
  frame.set(leaving ? leaving.span.ends[leaving.from].point : arriving!.span.ends[1 - arriving!.from].point);
  if (leaving && arriving) {
    const [du, dv] = [tangentOf(leaving), tangentOf({ span: arriving.span, from: arriving.from === 0 ? 1 : 0 })];
    frame.set([...du, ...dv], 3);
    if (Math.sin(angleBetween(du, dv)) > LEAST_SINE) return true;
  }
  const jet =
    Strip.along(net, leaving ? corner : previous)?.evaluate(leaving ? 0 : 1, 0, stepsLeft).jet ??
    (stepsLeft > 0 ? undefined : junctionJet(net, corner, 0, 0));
  if (!jet) return false;
  frame.set(jet.du, 3);
  frame.set(jet.dv, 6);
  return true;
}
