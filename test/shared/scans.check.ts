import { expect, it } from 'vitest';
import { vertexCountOf } from '../../src/mesh/cage';
import { featuresOf } from '../../src/mesh/features';
import { crease } from '../../src/modeling/tagging';
import { fitToTarget } from '../../src/modeling/scans/fit-target';
import { diagonalOf, pointAt } from '../../src/numerics/vector';
import { createTessellator } from '../../src/subdivision/tessellator';
import { Line3, Vector3 } from 'three';
import { cloudCase } from '../support/scan-cases';
import { distancesBetween, fineMeshOf, foldedEdges, polygonsOf, simplified } from '../support/scan-distance';
import { loadCage } from './reference';

const SAMPLES = 8000;

it('recovers Spot from 50,000 points', () => {
  const truth = loadCage('scans/spot_control_mesh.obj');
  const { cloud, cage } = cloudCase(truth);
  const fit = fitToTarget(cloud, { cage });
  expect(distancesBetween(fineMeshOf(fit.cage), fineMeshOf(truth), SAMPLES).rms).toBeLessThan(1e-4);
  expect(fit.deviation.rms / fit.diagonal).toBeLessThan(1e-4);
});

it('fits the bunny with 1,000 vertices, without folds and far closer than polygons', async () => {
  const scan = loadCage('scans/stanford-bunny.obj');
  const fit = fitToTarget(scan, { vertices: 1000 });
  const [mesh, polygons] = [fineMeshOf(fit.cage), polygonsOf(scan)];
  const { rms, reversed } = distancesBetween(mesh, polygons, SAMPLES);
  expect(vertexCountOf(fit.cage)).toBeLessThanOrEqual(1000);
  expect(rms).toBeLessThan(1e-3);
  expect(rms).toBeLessThan(0.6 * distancesBetween(await simplified(polygons, 1000), polygons, SAMPLES).rms);
  expect(fit.deviation.rms / fit.diagonal / rms).toBeCloseTo(1, 1);
  expect([foldedEdges(mesh), fit.foldedFaces.length, reversed]).toEqual([0, 0, 0]);
});

it('fits fandisk with 500 vertices, and has a crease along each of its sharp edges', () => {
  const scan = loadCage('scans/fandisk.obj');
  const { cage, foldedFaces } = fitToTarget(scan, { vertices: 500 });
  const tessellator = createTessellator(cage, { level: 3 });
  const mesh = tessellator.tessellateExactly(cage.positions);
  expect(vertexCountOf(cage)).toBeLessThanOrEqual(500);
  expect(distancesBetween(mesh, polygonsOf(scan), SAMPLES).rms).toBeLessThan(5e-4);
  expect(foldedFaces).toEqual([]);

  const point = (positions, vertex) => new Vector3(...pointAt(positions, vertex));
  const segments = featuresOf(cage).creases.flatMap(({ edge, sharpness }) => {
    expect(sharpness).toBe(Infinity);
    const along = Array.from(tessellator.layout.verticesAlong(edge), (vertex) => point(mesh.positions, vertex));
    return along.slice(1).map((end, k) => new Line3(along[k], end));
  });
  const nearest = new Vector3();
  const gaps = featuresOf(crease(scan, { angle: 40, sharpness: 10 }).cage).creases.map(({ from, to }) => {
    const middle = point(scan.positions, from).lerp(point(scan.positions, to), 0.5);
    return Math.min(...segments.map((line) => line.closestPointToPoint(middle, true, nearest).distanceTo(middle)));
  });
  expect(gaps.length).toBeGreaterThan(600);
  expect(Math.max(...gaps) / diagonalOf(scan.positions)).toBeLessThan(2e-3);
});
