// Has Blender open the meshes that `cage build` writes, and compares their volumes with that of the limit surface.
// Needs `blender` on PATH and a build. Usage: node scripts/check-blender.mjs [FILE.cage]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './tools.mjs';

/** Blender 4 renamed the importers, so both names are tried. */
const MEASURE = `
import bmesh, bpy, sys
path = sys.argv[-1]
kind = path[-3:]
bpy.ops.wm.read_factory_settings(use_empty=True)
try:
    getattr(bpy.ops.wm, kind + '_import')(filepath=path)
except AttributeError:
    getattr(bpy.ops.import_mesh, kind)(filepath=path)
mesh = bmesh.new()
for item in bpy.context.scene.objects:
    mesh.from_mesh(item.data)
print('MEASURED', mesh.calc_volume(signed=True), sum(edge.is_boundary for edge in mesh.edges))
`;

const source = process.argv[2] ?? join(ROOT, 'examples/tub.cage');
const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });
const cage = (...args) => run(process.execPath, join(ROOT, 'dist/cli.js'), ...args);
const [{ volume }] = JSON.parse(cage('info', source, '--json')).shapes;
const folder = mkdtempSync(join(tmpdir(), 'cage-blender-'));
try {
  for (const extension of ['obj', 'stl', 'ply']) {
    const file = join(folder, `shape.${extension}`);
    cage('build', source, '--level', '6', '-o', file);
    const output = run('blender', '--background', '--python-exit-code', '1', '--python-expr', MEASURE, '--', file);
    const [theirs, openEdges] = /MEASURED (.*)/.exec(output)[1].split(' ').map(Number);
    // PLY repeats vertices at sharp edges, so only the others must be closed.
    const passed = Math.abs(theirs / volume - 1) < 1e-3 && (openEdges === 0 || extension === 'ply');
    console.log(
      `${extension}: volume ${theirs} against ${volume}, ${openEdges} open edges: ${passed ? 'passed' : 'FAILED'}`,
    );
    if (!passed) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
