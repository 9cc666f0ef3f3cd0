import type { Cage } from '../../mesh/cage';
import { type CageCurve, edgesOfPath } from '../../mesh/cage-curves';
import { findEdge, nextCorner, topologyOf } from '../../mesh/topology';
import type { Task } from '../../numerics/task';
import type { Vector } from '../../numerics/vector';
import { uvMeshOf } from '../face-varying';
import type { Family } from '../families';
import { baseLevelOf } from '../level';
import { PRIMAL } from '../primal-family';
import { refineUniformly } from '../refine';
import { cageAfterSplitting } from '../subdivide-primal';
import { baseNetOf, type Net, stepNet } from './net';
import { combinedSampler } from './sampler';
import type { Station } from './spans';
import { hasCurves, tracksOf } from './stations';
import { CombinedSurface } from './surface';
import type { Track } from './track';

/** Without curves it is `sabin`. */
export const COMBINED_FAMILY: Family = {
  subdivide: (cage, levels, task) => (hasCurves(cage) ? subdivideCombined : PRIMAL.subdivide)(cage, levels, task),
  changeBySubdividing: PRIMAL.changeBySubdividing,
  surface: (cage) => (hasCurves(cage) ? new CombinedSurface(cage) : PRIMAL.surface(cage)),
  sampler: (cage, layout, task) =>
    hasCurves(cage) ? combinedSampler(cage, layout) : PRIMAL.sampler!(cage, layout, task),
};

function subdivideCombined(cage: Cage, levels: number, task: Task): Cage {
  let net = baseNetOf(cage);
  for (let step = 0; step < levels; step++) {
    task.step('Subdividing', 4 ** (step - levels));
    net = stepNet(net);
  }
  const uvs = cage.uvs && uvMeshOf(cage, cage.uvs, baseLevelOf(cage));
  const fine = cageAfterSplitting(cage, levels, net, uvs && refineUniformly(uvs.level, uvs.points, levels, task));
  return withoutCreasesOnPaths({ ...fine, curves: finerPaths(cage, fine, net, 2 ** levels) });
}

/** Each vertex keeps its d, since the defaults of the finer cage would give another surface. */
function finerPaths(cage: Cage, fine: Cage, { level, spans }: Net, parts: number): CageCurve[] {
  const tracks = tracksOf(cage);
  const found = new Map<Track, { vertex: number; station: Station }[]>(tracks.map((track) => [track, []]));
  spans.forEach(({ span, from }, corner) => {
    const along = found.get(span.ends[0].track)!;
    const note = (end: number, at: number): void => {
      along[span.start * parts + end] = { vertex: fine.faceVertices[at], station: span.ends[end] };
    };
    note(from, corner);
    note(1 - from, nextCorner(level.topology, corner));
  });
  return cage.curves!.map((path, index) => {
    const track = tracks[index];
    const stops = found.get(track)!.slice(0, path.closed ? -1 : undefined);
    const intervals = Float64Array.from({ length: 2 * parts * track.edgeCount }, (_, k) =>
      track.parameterOn(Math.floor(k / (2 * parts)), (((k >> 1) % parts) + (k & 1)) / parts),
    );
    const across = stops.map(({ station }): Vector | undefined => (station.isJunction ? undefined : station.across));
    return { ...path, vertices: stops.map(({ vertex }) => vertex), source: { ...path.source!, intervals, across } };
  });
}

/** A sharp path is a crease by itself. */
function withoutCreasesOnPaths(cage: Cage): Cage {
  const { vertices, sharpness } = cage.creases;
  if (sharpness.length === 0) return cage;
  const topology = topologyOf(cage);
  const onPaths = new Set(cage.curves!.flatMap(edgesOfPath).map(([a, b]) => findEdge(topology, a, b)));
  const isKept = (tag: number): boolean => !onPaths.has(findEdge(topology, vertices[2 * tag], vertices[2 * tag + 1]));
  return {
    ...cage,
    creases: {
      vertices: vertices.filter((_, k) => isKept(k >> 1)),
      sharpness: sharpness.filter((_, tag) => isKept(tag)),
    },
  };
}
