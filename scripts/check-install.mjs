// Installs the package outside the checkout, from `npm pack`, and uses it as its users would.
// THOROUGH=1 does the same from a git URL, which gives the last commit, not the working tree.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installPackages, npm, ROOT, run } from './tools.mjs';

// A corner of the cube with corners at 1 has its limit at 1/2 (Halstead, Kass and DeRose 1993, equation 2).
const CUBE = `v -1 -1 -1\nv 1 -1 -1\nv 1 1 -1\nv -1 1 -1\nv -1 -1 1\nv 1 -1 1\nv 1 1 1\nv -1 1 1
f 1 4 3 2\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n`;
const USE = `
const cage = parseObj(${JSON.stringify(CUBE)}, { scheme: 'catmull_clark' });
const { positions } = createTessellator(cage, { level: 0 }).tessellate(cage.positions);
if (positions.length !== 24 || positions.some((x) => Math.abs(Math.abs(x) - 0.5) > 1e-6)) throw new Error('Wrong limit.');
`;
const IMPORT = `import { createTessellator, parseObj } from 'cage-studio';`;
const FILES = {
  'package.json': '{ "private": true }',
  'cube.obj': CUBE,
  'use.cjs': `const { createTessellator, parseObj } = require('cage-studio');${USE}`,
  'use.mjs': IMPORT + USE,
  'use.mts': IMPORT + USE,
  'use.cts': `${IMPORT + USE}// @ts-expect-error The types must be more than "any".\nparseObj(1);\n`,
};

function check(cwd, specifier) {
  mkdirSync(cwd);
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
  npm(['install', specifier, '--no-audit', '--no-fund', '--loglevel=error'], cwd);
  npm(['exec', '--no', '--', 'cage', 'build', 'cube.obj', '--level', '0', '-o', 'limit.obj'], cwd);
  assert.match(readFileSync(join(cwd, 'limit.obj'), 'utf8'), /^v 0\.5\d* 0\.5\d* 0\.5\d*$/m);
  for (const script of ['use.cjs', 'use.mjs']) run(process.execPath, [script], { cwd });
  const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), '--noEmit', '--strict', '--target', 'es2022'];
  run(process.execPath, [...tsc, '--module', 'nodenext', 'use.mts', 'use.cts'], { cwd });
  console.log(`The command, require, import and the types work when installed from ${specifier}.`);
}

installPackages();
const scratch = mkdtempSync(join(tmpdir(), 'cage-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
npm(['pack', '--pack-destination', scratch, '--loglevel=error']);
const [tarball] = readdirSync(scratch);
check(join(scratch, 'from-pack'), join(scratch, tarball));
// It installs every development package again, which takes a minute.
if (process.env.THOROUGH) check(join(scratch, 'from-git'), `git+${pathToFileURL(ROOT)}`);
