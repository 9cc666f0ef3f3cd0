import { type Cage, type Uvs, withPositions } from '../../mesh/cage';
import { keyPointsOf } from '../../mesh/handles';
import { resolveTags } from '../../mesh/tags';
import type { Task } from '../../numerics/task';
import { CagePatches } from '../cage-patches';
import { uvMeshOf } from '../face-varying';
import type { Family, LimitSurface } from '../families';
import { ShapeSurface } from '../shape-surface';
import { subdividePrimal } from '../subdivide-primal';
import { planOf } from './plan';
import { sPatchSampler } from './sampler';
import { SPatchSurface } from './surface';

export const S_PATCH_FAMILY: Family = {
  subdivide: splitCage,
  changeBySubdividing: (cage) =>
    'The scheme s_patch has no steps of its own. The cage gets those of Catmull-Clark, so its surface changes' +
    (keyPointsOf(cage.handles).length > 0 ? ', and its key points are set loose.' : '.'),
  surface: (cage) => new SPatchSurface(cage),
  uvSurface,
  sampler: sPatchSampler,
};

/** The old vertices keep their valences and so their handles, but the corners that key points belonged to are gone. */
function splitCage(cage: Cage, levels: number, task: Task): Cage {
  return { ...subdividePrimal(cage, levels, task), handles: cage.handles?.filter(({ kind }) => kind !== 'key') };
}

function uvSurface(cage: Cage, uvs: Uvs): LimitSurface {
  const plan = planOf(cage);
  const { level, points } = uvMeshOf(cage, uvs, plan.level);
  const [chart, patches] = [withPositions(cage, points), new CagePatches(level, resolveTags(cage).hidden)];
  return level.rules.scheme.linear
    ? new ShapeSurface(chart, patches)
    : new SPatchSurface(chart, plan.over(level), patches);
}
