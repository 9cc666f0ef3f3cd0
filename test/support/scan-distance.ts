import { MeshoptSimplifier } from 'meshoptimizer';
import { BufferAttribute, BufferGeometry, Triangle, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { triangulate } from '../../src/mesh/triangulate';
import { boundsOf, distance, gatherPoints } from '../../src/numerics/vector';
import { createTessellator, defaultLevel } from '../../src/subdivision/tessellator';
import { randomNumbers, range } from './shapes';

export function polygonsOf(cage) {
  return { positions: cage.positions, indices: triangulate(cage).faceVertices };
}

/** So fine that its own error is far below that of a fit. */
export function fineMeshOf(cage, triangles = 150_000) {
  return createTessellator(cage, { level: defaultLevel(cage, triangles) }).tessellateExactly(cage.positions);
}

/** The polygon mesh with at most so many vertices that meshoptimizer makes, with its vertices placed at their best. */
export async function simplified({ positions, indices }, vertexCount) {
  await MeshoptSimplifier.ready;
  for (let triangles = 2 * vertexCount; ; triangles -= 4) {
    const mesh = { positions: Float32Array.from(positions), indices: Uint32Array.from(indices) };
    const none = new Float32Array(0);
    const [count] = MeshoptSimplifier.simplifyWithUpdate(
      mesh.indices,
      mesh.positions,
      3,
      none,
      0,
      [],
      null,
      3 * triangles,
      1,
    );
    const kept = mesh.indices.slice(0, count);
    const excess = new Set(kept).size - vertexCount;
    if (excess <= 0) return { positions: mesh.positions, indices: kept };
    triangles -= 2 * excess - 4;
  }
}

/** Triangles for three-mesh-bvh, moved and scaled so that `reference` has a diagonal of 1 round the origin. */
class Probe {
  constructor({ positions, indices }, reference) {
    const { min, max } = boundsOf(gatherPoints(reference.positions, reference.indices));
    this.enter = (value, i) => (value - (min[i % 3] + max[i % 3]) / 2) / distance(min, max);
    this.geometry = new BufferGeometry();
    this.geometry.setAttribute('position', new BufferAttribute(Float32Array.from(positions, this.enter), 3));
    this.geometry.setIndex(new BufferAttribute(Uint32Array.from(indices), 1));
    this.tree = new MeshBVH(this.geometry);
  }

  triangle(face) {
    const { index, attributes } = this.geometry;
    return new Triangle().setFromAttributeAndIndices(
      attributes.position,
      ...range(3).map((k) => index.getX(3 * face + k)),
    );
  }

  /** Random points, even by area, each with its normal. */
  samples(count) {
    const random = randomNumbers(count);
    const areas = range(this.geometry.index.count / 3).map((face) => this.triangle(face).getArea());
    const step = areas.reduce((sum, area) => sum + area) / count;
    let due = random();
    return areas.flatMap((area, face) => {
      const here = Math.floor((due += area / step));
      due -= here;
      return range(here).map(() => {
        const triangle = this.triangle(face);
        const [root, t] = [Math.sqrt(random()), random()];
        const point = triangle.a.clone().lerp(triangle.b.clone().lerp(triangle.c, t), root);
        return { point, normal: triangle.getNormal(new Vector3()) };
      });
    });
  }

  nearest(point) {
    return this.tree.closestPointToPoint(point, {}, 0, 0.005) ?? this.tree.closestPointToPoint(point);
  }
}

function summary(distances) {
  return {
    max: distances.reduce((most, value) => Math.max(most, value)),
    rms: Math.sqrt(distances.reduce((sum, value) => sum + value * value, 0) / distances.length),
  };
}

/**
 * Distances both ways between two meshes, as fractions of the target's diagonal, by a library that shares no code with
 * the fit. `reversed` is the share of the first mesh that faces away from the target.
 */
export function distancesBetween(mesh, target, count = 20_000) {
  const [own, other] = [new Probe(mesh, target), new Probe(target, target)];
  const there = own.samples(count).map(({ point, normal }) => ({ normal, ...other.nearest(point) }));
  const back = other.samples(count).map(({ point }) => own.nearest(point));
  const reversed = there.filter(
    ({ normal, faceIndex }) => other.triangle(faceIndex).getNormal(new Vector3()).dot(normal) < -0.5,
  );
  return { ...summary([...there, ...back].map((hit) => hit.distance)), reversed: reversed.length / there.length };
}

/** The distances of flat points from a mesh, as fractions of its diagonal. */
export function distancesOfPoints(points, mesh) {
  const probe = new Probe(mesh, mesh);
  const entered = points.map(probe.enter);
  return summary(range(points.length / 3).map((i) => probe.nearest(new Vector3().fromArray(entered, 3 * i)).distance));
}

/** How many edges of a tessellation have faces that turn by more than a right angle. Creases are open edges to it. */
export function foldedEdges({ positions, indices }) {
  const normals = new Map();
  const corner = (i) => new Vector3().fromArray(positions, 3 * indices[i]);
  let count = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const normal = Triangle.getNormal(corner(at), corner(at + 1), corner(at + 2), new Vector3());
    for (let k = 0; k < 3; k++) {
      const [a, b] = [indices[at + k], indices[at + ((k + 1) % 3)]];
      if (normals.get(b * positions.length + a)?.dot(normal) < 0) count++;
      if (!normals.delete(b * positions.length + a)) normals.set(a * positions.length + b, normal);
    }
  }
  return count;
}
