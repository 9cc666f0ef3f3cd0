import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseObj } from '../../src/formats/obj/read';
import { vertexCountOf } from '../../src/mesh/cage';
import { fitToTarget } from '../../src/modeling/scans/fit-target';
import { diagonalOf } from '../../src/numerics/vector';
import { cloudCase } from '../support/scan-cases';
import { distancesBetween, fineMeshOf, foldedEdges, polygonsOf, simplified } from '../support/scan-distance';
import { table } from './timing';

const MESH_CASES = [
  ['stanford-bunny', { vertices: 1000 }],
  ['stanford-bunny', { vertices: 1000, scheme: 'catmull_clark' }],
  ['stanford-bunny', { share: 3e-3 }],
  ['fandisk', { vertices: 500 }],
  ['teapot', { vertices: 400 }],
];

/** Fits those of the standard scans that the folders hold. */
export async function measureScans(folders) {
  const load = (name) => {
    const file = folders.map((folder) => join(folder, `${name}.obj`)).find(existsSync);
    return file && parseObj(readFileSync(file, 'utf8'));
  };
  const headings = [
    'Target',
    'Asked for',
    'Vertices',
    'CPU time (s)',
    'RMS',
    'Largest',
    'Folded edges',
    'RMS of polygons',
  ];
  const row = table('Fitting scans, with distances both ways as fractions of the diagonal', headings);
  const run = async (name, asked, target, options, reference) => {
    const before = process.cpuUsage();
    const { cage } = fitToTarget(target, options);
    const { user, system } = process.cpuUsage(before);
    const mesh = fineMeshOf(cage);
    const { rms, max } = distancesBetween(mesh, reference);
    const count = vertexCountOf(cage);
    const polygons = options.cage ? undefined : distancesBetween(await simplified(reference, count), reference).rms;
    row(
      name,
      asked,
      count,
      (user + system) / 1e6,
      rms.toExponential(1),
      max.toExponential(1),
      foldedEdges(mesh),
      polygons?.toExponential(1),
    );
  };

  const spot = load('spot_control_mesh');
  if (spot) {
    const { cloud, cage } = cloudCase(spot);
    await run('50,000 points on Spot', 'its cage, moved by 1%', cloud, { cage }, fineMeshOf(spot));
  }
  for (const [name, { share, ...options }] of MESH_CASES) {
    const scan = load(name);
    if (!scan) continue;
    const asked = share
      ? `tolerance ${share.toExponential()}`
      : `${options.vertices} vertices, ${options.scheme ?? 'loop'}`;
    await run(
      name,
      asked,
      scan,
      { ...options, tolerance: share && share * diagonalOf(scan.positions) },
      polygonsOf(scan),
    );
  }
}
