// What the scripts share. Only Node's own modules: this runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = resolve(fileURLToPath(new URL('..', import.meta.url)));

/** Runs a program on this terminal, and ends this process if it fails. */
export function run(program, args, options = {}) {
  // Windows starts .cmd files only through a shell.
  const shell = process.platform === 'win32' && /\.cmd$/i.test(program);
  const [file, ...rest] = [program, ...args].map((word) => (shell ? `"${word}"` : word));
  const { status, error } = spawnSync(file, rest, { cwd: ROOT, stdio: 'inherit', shell, ...options });
  if (status === 0) return;
  console.error(`Failed: ${program} ${args.join(' ')}${error ? ` (${error.message})` : ''}`);
  process.exit(status ?? 1);
}

export function node(...args) {
  run(process.execPath, args);
}

export function npm(args, cwd = ROOT) {
  run(findProgram('npm') ?? 'npm', args, { cwd });
}

/** The full path of the first of these programs that is on PATH. */
export function findProgram(...names) {
  const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return names
    .flatMap((name) => folders.flatMap((folder) => endings.map((ending) => join(folder, name + ending))))
    .find((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
}

/** Installs the project's packages if they are missing or older than the lock file. */
export function installPackages() {
  const installed = join(ROOT, 'node_modules/.package-lock.json');
  const wanted = statSync(join(ROOT, 'package-lock.json')).mtimeMs;
  if (existsSync(installed) && statSync(installed).mtimeMs >= wanted) return;
  // Without scripts, because `prepare` would build what the caller is about to build.
  npm(['install', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}
