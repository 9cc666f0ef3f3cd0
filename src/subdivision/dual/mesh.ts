import type { Task } from '../../numerics/task';
import { gatherPoints, type Points } from '../../numerics/vector';
import { isQuartic } from '../biquartic/rule';
import { firstQuarticStep, nextQuarticStep } from '../biquartic/step';
import type { Level } from '../level';
import type { CutRule } from '../schemes/scheme';
import type { Ring, Sites } from './sites';
import { firstStep, nextStep } from './step';

/** A face of a dual scheme's control mesh. */
export interface Polygon {
  readonly sites: readonly number[];
  /** The ring that it fills, or round a tip helps to fill. */
  readonly ring: Ring;
  /** The corner of the level that it takes its groups and its UV chart from. */
  readonly owner: number;
}

/** The sites after at least one uniform step, and their points. */
export function refineSites(
  base: Level,
  start: Points,
  rule: CutRule,
  levels: number,
  task: Task,
): { sites: Sites; points: Points } {
  let step = isQuartic(rule) ? firstQuarticStep(base, rule) : firstStep(base, rule);
  let points = start;
  for (let level = 1; ; level++) {
    points = gatherPoints(step.stencils.apply(points), step.points);
    if (level === levels) return { sites: step.sites, points };
    task.step('Subdividing', 4 ** (level - levels));
    step = isQuartic(rule) ? nextQuarticStep(step.sites, rule) : nextStep(step.sites, rule);
  }
}

/** The faces of the mesh on some sites, in the order of the level's vertices. */
export function polygonsOf(sites: Sites, task: Task): Polygon[] {
  const { cornerVertex } = sites.level.topology;
  const polygons: Polygon[] = [];
  sites.forEachRing(
    () => true,
    (ring, owner) => {
      if (polygons.length % 1024 === 0) task.step('Connecting', owner / cornerVertex.length);
      // The two faces at a vertex of valence 2 leave only an edge.
      for (const outline of outlinesOf(sites, ring))
        if (outline.length > 2) polygons.push({ sites: outline, ring, owner });
    },
  );
  return polygons.sort((a, b) => cornerVertex[a.owner] - cornerVertex[b.owner]);
}

function outlinesOf(sites: Sites, ring: Ring): number[][] {
  if (ring.closed && !ring.pinned) return [ring.sites];
  const faces = ring.sites.slice(0, ring.faces);
  const pin = sites.pinAt(ring.corners[0]);
  const [first, last] = sites.endsOf(ring);
  if (!ring.round) return [[...(ring.pinned ? [pin] : []), first, ...faces, last]];
  const rim = ring.closed ? faces : [first, ...faces];
  return ring.pinned ? rim.map((site, k) => [pin, site, rim[(k + 1) % rim.length]]) : [rim];
}
