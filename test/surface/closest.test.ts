import { Triangle, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { add, distance, pointAt, scale } from '../../src/numerics/vector';
import { closestOnCage, measuringMeshOf } from '../../src/subdivision/closest';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { ClosestPoints } from '../../src/surface/closest-points';
import { ClosestOnTriangles } from '../../src/surface/closest-triangles';
import { randomPlace } from '../support/mesh-distance';
import { bipyramid, cube, grid, prism, randomNumbers, range } from '../support/shapes';

const random = randomNumbers(5);
const anywhere = () => range(3).map(() => 4 * random() - 2);

describe('closest points of a set', () => {
  it.each([1, 3, 500])('are those that sorting %d points gives', (count) => {
    const points = range(count).map(anywhere);
    const search = new ClosestPoints(Float64Array.from(points.flat()), 5);
    for (const query of range(50).map(anywhere)) {
      const sorted = range(count).sort((a, b) => distance(points[a], query) - distance(points[b], query));
      expect(search.find(...query)).toBeCloseTo(distance(points[sorted[0]], query), 12);
      expect([...search.found]).toEqual(sorted.slice(0, 5));
    }
  });
});

describe('the closest point on triangles', () => {
  it('is the best of those that three.js finds on each', () => {
    const points = range(120).map(anywhere);
    const search = new ClosestOnTriangles({
      positions: Float64Array.from(points.flat()),
      indices: Int32Array.from(range(120)),
    });
    const triangles = range(40).map((t) => new Triangle(...range(3).map((k) => new Vector3(...points[3 * t + k]))));
    for (const query of range(200).map(() => new Vector3(...anywhere()))) {
      const least = Math.min(...triangles.map((t) => t.closestPointToPoint(query, new Vector3()).distanceTo(query)));
      expect(search.find(query.x, query.y, query.z)).toBeCloseTo(least, 12);
    }
  });

  it('treats triangles without area as segments and points', () => {
    const positions = Float64Array.of(0, 0, 0, 2, 0, 0, 9, 9, 9);
    const search = new ClosestOnTriangles({ positions, indices: Int32Array.of(0, 1, 1, 2, 2, 2) });
    expect(search.find(0.5, 3, 4)).toBe(5);
    expect(search.weights[0]).toBe(0.75);
    expect(search.find(9, 9, 7)).toBe(2);
  });

  it('can leave out the side that faces away', () => {
    const positions = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 1, 0, 1);
    const search = new ClosestOnTriangles({ positions, indices: Int32Array.from(range(6)) });
    expect(search.findFacing(0.2, 0.2, 0.25, 0, 0, -1, 1)).toBe(0.75);
    expect(search.findFacing(0.2, 0.2, 0.25, 0, 0, -1, 0.5)).toBe(Infinity);
  });
});

describe.each([
  ['a cube', cube()],
  ['a prism with pentagons', prism(5)],
  ['a Loop bipyramid', bipyramid(7, { scheme: 'loop' })],
  ['a creased cube', cube({ creases: [[0, 1, Infinity]] })],
  ['an open grid', grid(3, 3)],
])('the closest point on %s', (_, cage) => {
  const surface = limitSurfaceOf(cage);
  const search = closestOnCage(cage);

  it('is where a point was lifted from, also when the search starts in another patch', () => {
    for (let trial = 0; trial < 100; trial++) {
      const [patch, u, v] = randomPlace(surface, random);
      const { position, normal } = surface.evaluate(patch, u, v);
      const lifted = add(position, scale(normal, 0.01));
      expect(distance(search.find(lifted).point.position, position)).toBeLessThan(1e-6);
      const nearby = search.find(add(position, scale(anywhere(), 0.03)));
      expect(search.findFrom(lifted, nearby).distance).toBeCloseTo(0.01, 9);
    }
  });

  it('is no farther than any vertex of a tessellation', () => {
    const { positions } = measuringMeshOf(cage, 3000);
    const vertices = range(positions.length / 3).map((vertex) => pointAt(positions, vertex));
    for (const query of range(40).map(anywhere)) {
      const least = Math.min(...vertices.map((vertex) => distance(vertex, query)));
      expect(search.find(query).distance).toBeLessThanOrEqual(least + 1e-9);
    }
  });
});
