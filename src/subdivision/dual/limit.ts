import { quarticVertexLimit } from '../biquartic/limit';
import { isQuartic } from '../biquartic/rule';
import type { Level } from '../level';
import { extractNeighbourhood } from '../neighbourhood';
import type { CutRule } from '../schemes/scheme';
import type { VertexLimit } from '../vertex-limit';
import { modesOf } from './modes';
import type { Sites } from './sites';
import { firstStep } from './step';

/** The limit at a corner's vertex, as weights on sites. */
export function limitOnSites(sites: Sites, corner: number): VertexLimit {
  const ring = sites.ringAt(corner);
  const { position, along, across, angle } = modesOf(ring);
  return { vertices: ring.sites, position, along, across, angle, edge: ring.corners.indexOf(corner) };
}

/** The centre of the face that a cage's vertex turns into, and the tangents there, as weights on the cage. */
export function dualVertexLimit(cage: Level, rule: CutRule, corner: number): VertexLimit {
  if (isQuartic(rule)) return quarticVertexLimit(cage, rule, corner);
  const { level, vertices } = extractNeighbourhood(cage, corner, 1);
  const selected = new Uint8Array(vertices.length).fill(1, 0, 1);
  const { children, sites, stencils, points } = firstStep(level, rule, selected);
  const limit = limitOnSites(sites, 4 * children.cornerChild[0]);
  const ring = Array.from(limit.vertices, (site) => points[site]);
  const [position, along, across] = [limit.position, limit.along, limit.across].map((mask) =>
    stencils.pullBack(ring, mask),
  );
  return { ...limit, vertices, position, along, across };
}
