// `npm test`: sets up and runs the unit tests and then the tests in VS Code.
// `npm test -- PART [FILTER...]` runs one part: unit, e2e or desktop.
import { installPackages, node } from './tools.mjs';

const VITEST = 'node_modules/vitest/vitest.mjs';
const PARTS = {
  unit: (filters) => node(VITEST, 'run', ...filters),
  e2e: (filters) => node(VITEST, 'run', '--config', 'test/e2e/vitest.config.mjs', ...filters),
  desktop: () => node('test/extension/desktop.mjs'),
};

const [part, ...filters] = process.argv.slice(2);
if (part !== undefined && !Object.hasOwn(PARTS, part)) {
  console.error(`Usage: npm test -- [${Object.keys(PARTS).join(' | ')}] [FILTER...]`);
  process.exit(2);
}
installPackages();
node('scripts/build.mjs');
for (const name of part ? [part] : ['unit', 'e2e']) PARTS[name](filters);
