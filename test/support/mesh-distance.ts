import { BufferAttribute, BufferGeometry, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { randomNumbers, range } from './shapes';

/** A patch and parameters in it, at least `margin` from its sides. */
export function randomPlace(surface, random, margin = 0) {
  const patch = Math.floor(random() * surface.patchCount);
  let [u, v] = [random(), random()];
  if (surface.patch(patch).domain === 'triangle' && u + v > 1) [u, v] = [1 - u, 1 - v];
  return [patch, margin + (1 - 3 * margin) * u, margin + (1 - 3 * margin) * v];
}

export function seededPoints(surface, count) {
  const random = randomNumbers(count);
  return range(count).map(() => surface.evaluate(...randomPlace(surface, random)).position);
}

/** The greatest distance from any of the points to the triangles, by a library that knows nothing of patches. */
export function farthestFrom({ positions, indices }, points) {
  const geometry = new BufferGeometry();
  geometry.setAttribute('position', new BufferAttribute(Float32Array.from(positions), 3));
  geometry.setIndex(new BufferAttribute(indices.slice(), 1));
  const tree = new MeshBVH(geometry);
  return points.reduce((most, point) => Math.max(most, tree.closestPointToPoint(new Vector3(...point)).distance), 0);
}
