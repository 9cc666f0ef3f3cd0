// `npm start`: builds the extension and opens an example with its preview.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { findProgram, installPackages, node, ROOT, run } from './tools.mjs';
import { installExtension, installServer, startServer, windowUrl } from './vscode-server.mjs';
import { writeVsix } from './vsix.mjs';

const workspace = join(ROOT, '.vscode/examples.code-workspace');
const example = join(ROOT, 'examples/tub.cage');
const { browser, port } = readOptions();

installPackages();
node('scripts/build.mjs');
const desktop = browser ? undefined : findProgram('code');
if (desktop) run(desktop, ['--new-window', `--extensionDevelopmentPath=${ROOT}`, workspace, example]);
else await serve();

function readOptions() {
  try {
    const { values } = parseArgs({ options: { browser: { type: 'boolean' }, port: { type: 'string', default: '0' } } });
    if (/^\d+$/.test(values.port) && Number(values.port) < 65536) return values;
  } catch {
    // The usage below says what is allowed.
  }
  console.error('Usage: npm start -- [--browser] [--port NUMBER]');
  process.exit(2);
}

async function serve() {
  installServer();
  const profile = join(ROOT, '.cache/profile');
  mkdirSync(profile, { recursive: true });
  installExtension(profile, await writeVsix(profile));
  const server = await startServer(profile, { port }).catch((error) => {
    console.error(error.message);
    process.exit(1);
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));
  console.log(`\nCage Studio is running. Open this address, and press Ctrl+C here to stop.\n`);
  console.log(`${windowUrl(server, workspace, { openFile: example })}\n`);
  await server.exited;
  console.error('The VS Code server has stopped.');
  process.exit(1);
}
