import type { Cage, Uvs } from '../../mesh/cage';
import { fanOf, previousCorner } from '../../mesh/topology';
import type { Task } from '../../numerics/task';
import { add, pointAt, type Points, subtract, type Vector, weightedSum } from '../../numerics/vector';
import { uvMeshOf } from '../face-varying';
import { baseLevelOf, type Level } from '../level';
import { refineUniformly } from '../refine';
import type { CutRule } from '../schemes/scheme';
import { limitOnSites } from './limit';
import { type Polygon, refineSites } from './mesh';
import { Sites } from './sites';

interface Cut {
  readonly sites: Sites;
  readonly polygons: readonly Polygon[];
  readonly rule: CutRule;
  readonly levels: number;
}

/**
 * The UVs of a cut cage. A seam now runs through the middle of faces, which a cage cannot hold. So such a face goes to
 * the chart of its owner, which is continued beyond the seam by mirror images.
 */
export function cutUvs(cage: Cage, uvs: Uvs, { sites, polygons, rule, levels }: Cut, task: Task): Uvs {
  const mesh = uvMeshOf(cage, uvs, baseLevelOf(cage));
  const charts = mesh.level.rules.scheme.linear
    ? linearSites(mesh.level, mesh.points, levels, task)
    : refineSites(mesh.level, mesh.points, rule, levels, task);
  // The two levels have the same faces and corners.
  const { topology } = charts.sites.level;
  const uvAt = (site: number): Vector => pointAt(charts.points, site);
  const coordinates: number[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (key: string, [u, v]: Vector): number => {
    if (!numbers.has(key)) numbers.set(key, coordinates.push(u, v) / 2 - 1);
    return numbers.get(key) as number;
  };

  const indices = polygons.flatMap(({ sites: outline, ring, owner }, face) => {
    if (face % 1024 === 0) task.step('Mapping UVs', face / polygons.length);
    const fan = fanOf(topology, owner);
    const limit = limitOnSites(charts.sites, owner);
    const centre = weightedSum(charts.points, limit.vertices, limit.position);
    const known = new Map<number, Vector>([[sites.pinAt(owner), centre]]);
    const outer = new Map<number, Vector>();
    for (const corner of fan) {
      const own = uvAt(topology.cornerFace[corner]);
      known.set(topology.cornerFace[corner], own);
      for (const side of [corner, previousCorner(topology, corner)]) {
        if (charts.sites.alongside(side) < 0) continue;
        const onEdge = uvAt(charts.sites.alongside(side));
        const beyond = sites.level.topology.twin[side];
        if (sites.alongside(side) < 0) outer.set(topology.cornerFace[beyond], mirrored(own, onEdge));
        else if (ring.corners.includes(corner)) known.set(sites.alongside(side), onEdge);
      }
    }
    const opposite = mirrored(uvAt(topology.cornerFace[owner]), centre);
    return outline.map((site) => {
      const uv = known.get(site) ?? outer.get(site) ?? opposite;
      return numberOf(`${site} ${uv[0]} ${uv[1]}`, uv);
    });
  });
  return { coordinates: Float64Array.from(coordinates), indices: Int32Array.from(indices) };
}

function mirrored(point: Vector, about: Vector): Vector {
  return add(about, subtract(about, point));
}

/** Bilinear UVs at the middles of a level's faces and edges, and at its vertices, all of which are sites. */
function linearSites(base: Level, start: Points, levels: number, task: Task): { sites: Sites; points: Points } {
  const { level, points } = refineUniformly(base, start, levels, task);
  // A further step makes just these points, and in this order.
  return { sites: new Sites(level), points: refineUniformly(level, points, 1, task).points };
}
