// Builds and runs the benchmarks. `npm run bench -- --help` lists the options.
import { join } from 'node:path';
import { installPackages, node, ROOT } from './tools.mjs';

installPackages();
node('scripts/build.mjs', 'worker', 'cli');
const { build } = await import('esbuild');
const outfile = join(ROOT, '.cache/bench/main.cjs');
await build({
  entryPoints: [join(ROOT, 'test/bench/main.ts')],
  outfile,
  bundle: true,
  platform: 'node',
  mainFields: ['module', 'main'],
});
node('--expose-gc', outfile, ...process.argv.slice(2));
