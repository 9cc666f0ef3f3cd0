import { type Cage, faceCountOf, packTags, vertexCountOf } from '../../mesh/cage';
import { edgesOfPath } from '../../mesh/cage-curves';
import { findEdge, topologyOf } from '../../mesh/topology';
import { Stencils } from '../../numerics/stencils';
import { type Task, UNWATCHED } from '../../numerics/task';
import { gatherPoints } from '../../numerics/vector';
import { uvMeshOf } from '../face-varying';
import type { Family } from '../families';
import { kernelSampler } from '../kernel-sampler';
import { PRIMAL } from '../primal-family';
import { refineUniformly } from '../refine';
import { cageAfterSplitting } from '../subdivide-primal';
import { loftedLevelOf } from './lofted-level';
import { loftedSampler } from './sampler';
import { refineLofted } from './step';
import { LoftedSurface } from './surface';

function stepOf(cage: Cage): Cage {
  const lofted = loftedLevelOf(cage);
  const stencils = new Stencils(vertexCountOf(cage));
  const { child, points } = refineLofted(lofted, stencils);
  const uvs = cage.uvs && uvMeshOf(cage, cage.uvs, lofted.level);
  const refined = { level: child.level, points: gatherPoints(stencils.apply(cage.positions), points) };
  const fine = cageAfterSplitting(cage, 1, refined, uvs && refineUniformly(uvs.level, uvs.points, 1, UNWATCHED));

  const topology = topologyOf(cage);
  const firstMiddle = vertexCountOf(cage) + faceCountOf(cage);
  const onSharpCurves = new Set<number>();
  const curves = (cage.curves ?? []).map(({ vertices, closed, sharp }) => {
    const middles = edgesOfPath({ vertices, closed }).map(([from, to]) => firstMiddle + findEdge(topology, from, to));
    if (sharp) for (const middle of middles) onSharpCurves.add(middle);
    return {
      vertices: vertices.flatMap((vertex, k) => (k < middles.length ? [vertex, middles[k]] : vertex)),
      closed,
      sharp,
    };
  });
  // A sharp curve needs no tags of its own.
  const endsOf = (tag: number): number[] => [...fine.creases.vertices.subarray(2 * tag, 2 * tag + 2)];
  const kept = [...fine.creases.sharpness.keys()].filter((tag) => !endsOf(tag).some((end) => onSharpCurves.has(end)));
  const sharpness = kept.map((tag) => fine.creases.sharpness[tag]);
  return { ...fine, curves, creases: packTags(kept.flatMap(endsOf), sharpness) };
}

function subdivideLofted(cage: Cage, levels: number, task: Task): Cage {
  let fine = cage;
  for (let step = 0; step < levels; step++) {
    task.step('Subdividing', 4 ** (step - levels));
    fine = stepOf(fine);
  }
  return fine;
}

const hasCurves = (cage: Cage): boolean => Boolean(cage.curves?.length);

/** Schaefer, Warren and Zorin 2004. Without curves it is Catmull and Clark's scheme. */
export const LOFTED_FAMILY: Family = {
  ...PRIMAL,
  subdivide: (cage, levels, task) => (hasCurves(cage) ? subdivideLofted : PRIMAL.subdivide)(cage, levels, task),
  surface: (cage) => (hasCurves(cage) ? new LoftedSurface(cage) : PRIMAL.surface(cage)),
  sampler: (cage, layout, task) => (hasCurves(cage) ? loftedSampler : kernelSampler)(cage, layout, task),
};
