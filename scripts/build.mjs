// Builds dist/. `node scripts/build.mjs [TARGET...]` builds only the targets named.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './tools.mjs';
import { buildWasm } from './wasm.mjs';

const dist = join(ROOT, 'dist');

const FOR_NODE = { platform: 'node', format: 'cjs', target: 'node20', mainFields: ['module', 'main'] };
const FOR_BROWSER = { platform: 'browser', format: 'iife', target: 'es2022', minify: true };

const TARGETS = {
  cli: () => bundle('cli', 'src/cli/main.ts', { ...FOR_NODE, executable: true }),
  library: () => bundle('index', 'src/index.ts', FOR_NODE),
  types: writeDeclarations,
  extension: () => bundle('extension', 'extension/main.ts', { ...FOR_NODE, external: ['vscode'] }),
  worker: () => bundle('worker', 'extension/worker/main.ts', FOR_NODE),
  webview: async () => {
    await bundle('webview', 'webview/main.ts', FOR_BROWSER);
    await bundle('lab', 'webview/lab/main.ts', FOR_BROWSER);
  },
};

async function bundle(name, entry, { executable = false, ...options }) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: { [name]: entry },
    outdir: dist,
    bundle: true,
    write: false,
    metafile: true,
    legalComments: 'none',
    sourcemap: process.env.CAGE_SOURCE_MAPS ? 'inline' : false,
    logLevel: 'warning',
    ...options,
  });
  for (const { path, text } of outputFiles) {
    const shebang = executable && !text.startsWith('#!') ? '#!/usr/bin/env node\n' : '';
    replaceFile(path, shebang + text, executable ? 0o755 : 0o644);
  }
  const notices = packagesIn(metafile).map(noticeOf).join('\n\n');
  const noticeFile = join(dist, 'licenses', `${name}.txt`);
  if (notices) replaceFile(noticeFile, `${name}.js contains the following software.\n\n${notices}\n`);
  else rmSync(noticeFile, { force: true });
}

/** The folders of the packages that went into a bundle. */
function packagesIn(metafile) {
  const folders = Object.keys(metafile.inputs).map((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0]);
  return [...new Set(folders.filter(Boolean))].sort().map((folder) => join(ROOT, folder));
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  const fallback = `By ${author?.name ?? author ?? 'its authors'}, under the ${license} licence.`;
  return `=== ${name} ${version} (${license})\n\n${texts.join('\n\n') || fallback}`;
}

function writeDeclarations() {
  mkdirSync(dist, { recursive: true });
  const staging = mkdtempSync(join(dist, '.types-'));
  try {
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    execFileSync(process.execPath, [tsc, '-p', 'tsconfig.types.json', '--outDir', join(staging, 'new')], {
      cwd: ROOT,
      stdio: 'inherit',
    });
    if (existsSync(join(dist, 'types'))) renameSync(join(dist, 'types'), join(staging, 'old'));
    renameSync(join(staging, 'new'), join(dist, 'types'));
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** Writes by rename, so that a program that starts during a build never reads half a file. */
function replaceFile(path, text, mode = 0o644) {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = `${path}.${process.pid}.tmp`;
  writeFileSync(temporary, text, { mode });
  renameSync(temporary, path);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TARGETS);
const unknown = names.find((name) => !Object.hasOwn(TARGETS, name));
if (unknown) {
  console.error(`There is no target "${unknown}". The targets are ${Object.keys(TARGETS).join(', ')}.`);
  process.exit(2);
}
await buildWasm();
for (const name of names) {
  try {
    await TARGETS[name]();
  } catch (error) {
    // esbuild and tsc have printed their own messages.
    if (!error.errors && !error.status) throw error;
    console.error(`Building "${name}" failed.`);
    process.exitCode = 1;
  }
}
