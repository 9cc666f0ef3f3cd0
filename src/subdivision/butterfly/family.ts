import { type Cage, withPositions } from '../../mesh/cage';
import { HEAP } from '../../numerics/memory';
import { Stencils } from '../../numerics/stencils';
import type { Task } from '../../numerics/task';
import { gatherPoints, type Points } from '../../numerics/vector';
import { uvMeshOf } from '../face-varying';
import type { Family } from '../families';
import { baseLevelOf, type Level } from '../level';
import { cageAfterSplitting, changeBySplitting } from '../subdivide-primal';
import { EdgePoints } from './edge-points';
import { netOf, splitNet } from './net';
import { Plan } from './plan';
import { ruleOf } from './rule';
import { butterflySampler, ButterflySurface } from './surface';

interface Mesh {
  readonly level: Level;
  readonly points: Points;
}

function refined(cage: Cage, mesh: Mesh, levels: number, task: Task): Mesh {
  const rule = ruleOf(cage);
  let net = netOf(mesh.level);
  let { points } = mesh;
  for (let step = 0; step < levels; step++) {
    task.step('Subdividing', 4 ** (step - levels));
    const rows = new Stencils(net.level.topology.vertexCount);
    const children = splitNet(net, HEAP);
    const places = new EdgePoints(net, rule, rows).ofChildren(children);
    points = gatherPoints(rows.apply(points), places);
    net = children;
  }
  return { level: net.level, points };
}

/** `butterfly`, `modified_butterfly` and `ten_point`. */
export const BUTTERFLY_FAMILY: Family = {
  subdivide(cage, levels, task) {
    const level = baseLevelOf(cage);
    const uvs = cage.uvs && refined(cage, uvMeshOf(cage, cage.uvs, level), levels, task);
    return cageAfterSplitting(cage, levels, refined(cage, { level, points: cage.positions }, levels, task), uvs);
  },
  changeBySubdividing: changeBySplitting,
  surface: (cage) => new ButterflySurface(cage),
  uvSurface(cage, uvs) {
    const { level, points } = uvMeshOf(cage, uvs, baseLevelOf(cage));
    return new ButterflySurface(withPositions(cage, points), new Plan(cage, level));
  },
  sampler: butterflySampler,
};
