import { execFileSync } from 'node:child_process';
import { writeWhole } from '../../src/cli/files';
import { exportSurface } from '../../src/formats/export';
import { torus } from '../support/shapes';
import { table } from './timing';

/** Run in a process of its own, whose peak memory is then that of the reading. */
const CHECK = `
  process.on('exit', () => console.log(JSON.stringify([performance.now(), process.resourceUsage().maxRSS / 1e3])));
  require('./dist/cli.js');`;

export function measureReading() {
  const row = table('`cage check` on 1,000,000 triangles, from the start of the process', [
    'File',
    'Time (ms)',
    'Peak memory (MB)',
  ]);
  const cage = torus(1000, 500, { scheme: 'loop' });
  for (const extension of ['stl', 'ply', 'glb', 'obj']) {
    const file = `.cache/bench/million.${extension}`;
    writeWhole(file, exportSurface(cage, extension, { level: 0, refined: true }).chunks);
    const output = execFileSync(process.execPath, ['--eval', CHECK, 'cage', 'check', file], { encoding: 'utf8' });
    row(`.${extension}`, ...JSON.parse(output.trim().split('\n').at(-1)));
  }
}
