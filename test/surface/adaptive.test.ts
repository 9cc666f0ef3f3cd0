import { describe, expect, it } from 'vitest';
import { faceCountOf, vertexCountOf, withPositions } from '../../src/mesh/cage';
import { featuresOf } from '../../src/mesh/features';
import { Cancelled, UNWATCHED } from '../../src/numerics/task';
import { distance, pointAt, ZERO } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { subdivide } from '../../src/subdivision/subdivide';
import { createTessellator } from '../../src/subdivision/tessellator';
import { tessellateToTolerance } from '../../src/surface/adaptive';
import { FlatCells } from '../../src/surface/flat-cells';
import { closureOf, expectClosed, expectNear } from '../support/geometry';
import { farthestFrom, seededPoints } from '../support/mesh-distance';
import { forRandomCages } from '../support/random-cages';
import { bipyramid, cube, grid, range, torus } from '../support/shapes';

function expectOnSurface({ positions, normals, layout }, surface) {
  const { patches, parameters } = layout.locate();
  patches.forEach((patch, vertex) => {
    const point = surface.evaluate(patch, parameters[2 * vertex], parameters[2 * vertex + 1]);
    expectNear(pointAt(positions, vertex), point.position, 1e-12);
    expectNear(pointAt(normals, vertex), point.normal, 1e-8);
  });
}

const depthsOf = (flat) => new Set(flat.cells.flat().map(({ size }) => -Math.log2(Math.abs(size))));

describe('the once-refined cube at 0.001', () => {
  const cage = subdivide(cube(), 1);
  const surface = limitSurfaceOf(cage);

  it('makes a closed mesh of polygons at several depths', () => {
    const flat = new FlatCells(surface, { tolerance: 0.001 }, UNWATCHED);
    const polygons = flat.cells.flatMap((cells, patch) =>
      cells.map((cell) => flat.outlineOf(patch, cell).map(({ mark }) => mark.index)),
    );
    expect(polygons.length).toBeGreaterThanOrEqual(6216);
    expect(polygons.length).toBeLessThanOrEqual(12288);
    expect(depthsOf(flat).size).toBeGreaterThan(1);
    expect(polygons.some((polygon) => polygon.length > 4)).toBe(true);
    const sides = polygons.flatMap((polygon) =>
      polygon.map((vertex, k) => [vertex, polygon[(k + 1) % polygon.length]]),
    );
    expect(sides.map(String).sort()).toEqual(sides.map((side) => String(side.toReversed())).sort());
    expect(new Set(sides.map(String)).size).toBe(sides.length);
    expect(flat.marks.count - sides.length / 2 + polygons.length).toBe(2);
  });

  it('makes closed triangles on the surface and within the tolerance', () => {
    const mesh = tessellateToTolerance(surface, { tolerance: 0.001 });
    expectClosed(mesh.layout, 2);
    expectOnSurface(mesh, surface);
    expect(farthestFrom(mesh, seededPoints(surface, 10_000))).toBeLessThanOrEqual(mesh.maxError);
    expect(mesh.maxError).toBeLessThanOrEqual(0.001);
  });

  it('does not depend on scale in the relative mode', () => {
    const large = withPositions(
      cage,
      cage.positions.map((value) => 1024 * value),
    );
    const [small, scaled] = [cage, large].map((shape) =>
      tessellateToTolerance(limitSurfaceOf(shape), { tolerance: 0.03, relative: true }),
    );
    expect(small.indices.length).toBeGreaterThan(3000);
    expect(small.maxError).toBeLessThanOrEqual(0.03);
    expect(scaled.indices).toEqual(small.indices);
  });
});

describe('Loop surfaces', () => {
  it('spends its triangles on a bump', () => {
    const cage = grid(16, 16, (i, j) => Number(i === 8 && j === 8), { scheme: 'loop' });
    const surface = limitSurfaceOf(cage);
    const mesh = tessellateToTolerance(surface, { tolerance: 0.001 });
    const deepest = Math.max(...depthsOf(new FlatCells(surface, { tolerance: 0.001 }, UNWATCHED)));
    expect(mesh.indices.length / 3).toBeLessThan((512 * 4 ** deepest) / 4);

    const { open, repeated, euler } = closureOf(mesh.layout);
    const rim = featuresOf(cage).boundaryEdges.reduce(
      (sum, edge) => sum + mesh.layout.verticesAlong(edge).length - 1,
      0,
    );
    expect([open.length, repeated, euler]).toEqual([rim, 0, 1]);

    const { positions } = createTessellator(cage, { level: 6 }).tessellateExactly(cage.positions);
    const raised = range(positions.length / 3).filter((vertex) => positions[3 * vertex + 2] !== 0);
    expect(
      farthestFrom(
        mesh,
        raised.map((vertex) => pointAt(positions, vertex)),
      ),
    ).toBeLessThanOrEqual(0.001);
  });

  it('closes a bipyramid', () => {
    expectClosed(
      tessellateToTolerance(limitSurfaceOf(bipyramid(7, { scheme: 'loop' })), { tolerance: 0.001 }).layout,
      2,
    );
  });
});

describe('any cage', () => {
  it('is met within the bound that is reported', () => {
    forRandomCages(
      40,
      (cage) => {
        const surface = limitSurfaceOf(cage);
        const mesh = tessellateToTolerance(surface, { tolerance: 0.02 });
        expect(mesh.maxError).toBeLessThanOrEqual(0.02);
        if (surface.patchCount === 0) return expect(mesh.indices).toHaveLength(0);
        expectOnSurface(mesh, surface);
        expect(farthestFrom(mesh, seededPoints(surface, 500))).toBeLessThanOrEqual(mesh.maxError + 1e-6);
      },
      { fins: true },
    );
  });

  it('stays closed', () => {
    forRandomCages(
      25,
      (cage) => {
        const euler = vertexCountOf(cage) - featuresOf(cage).edgeVertices.length / 2 + faceCountOf(cage);
        expectClosed(tessellateToTolerance(limitSurfaceOf(cage), { tolerance: 0.02 }).layout, euler);
      },
      { closed: true },
    );
  });

  it('keeps a crease sharp, and traces it', () => {
    const cage = cube({
      creases: [
        [0, 1],
        [1, 3],
        [3, 2],
        [2, 0],
      ].map((edge) => [...edge, Infinity]),
    });
    const { positions, normals, layout } = tessellateToTolerance(limitSurfaceOf(cage), { tolerance: 0.003 });
    const along = featuresOf(cage).creases.flatMap(({ edge }) => [...layout.verticesAlong(edge).subarray(1)]);
    expect(along.toSorted()).toEqual([...layout.splitSources].toSorted());
    layout.splitSources.forEach((source, k) => {
      expectNear(pointAt(positions, layout.weldedCount + k), pointAt(positions, source), 0);
      expectNear(positions[3 * source + 2], -1, 1e-14);
      expect(distance(pointAt(normals, layout.weldedCount + k), pointAt(normals, source))).toBeGreaterThan(1);
    });
  });
});

it('works on a surface that is no cage', () => {
  const [major, minor, turn] = [2, 0.5, 2 * Math.PI];
  const ring = {
    patchCount: 1,
    faceCount: 1,
    edgeCount: 2,
    vertexCount: 1,
    patch: () => ({ domain: 'quad', face: 0 }),
    side: (_, side) => ({ edge: side % 2, from: side >> 1, to: 1 - (side >> 1), sharp: false }),
    edgeEnds: () => [0, 0],
    evaluate(_, u, v) {
      const [c, s] = [Math.cos(turn * u), Math.sin(turn * u)];
      const normal = [c * Math.cos(turn * v), s * Math.cos(turn * v), Math.sin(turn * v)];
      const position = [major * c + minor * normal[0], major * s + minor * normal[1], minor * normal[2]];
      return { position, normal, du: ZERO, dv: ZERO, duu: ZERO, duv: ZERO, dvv: ZERO, singular: false };
    },
  };
  const mesh = tessellateToTolerance(ring, { tolerance: 0.01 });
  expectClosed(mesh.layout, 0);
  expect(farthestFrom(mesh, seededPoints(ring, 2000))).toBeLessThanOrEqual(0.01);
});

describe('refusals', () => {
  const surface = limitSurfaceOf(torus(6, 4));

  it('refuses a tolerance that would take too many triangles, with their number', () => {
    expect(() => tessellateToTolerance(surface, { tolerance: 1e-8 })).toThrow(
      /about [\d,]{13} triangles; the limit is/,
    );
    expect(() => tessellateToTolerance(surface, { tolerance: 1e-320 })).toThrow(/over 10\^15 triangles/);
  });

  it.each([0, -1, NaN, Infinity])('refuses the tolerance %d', (tolerance) => {
    expect(() => tessellateToTolerance(surface, { tolerance })).toThrow(/above 0/);
  });

  it('can be cancelled', () => {
    const step = (_, fraction) => {
      if (fraction > 0.5) throw new Cancelled();
    };
    expect(() => tessellateToTolerance(surface, { tolerance: 0.01, task: { step } })).toThrow(Cancelled);
  });
});
