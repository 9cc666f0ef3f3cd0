// Real VS Code without a desktop: the workbench and extension host that the npm package code-server holds.
import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { npm, ROOT } from './tools.mjs';

// VS Code 1.100.3: the oldest release that the extension supports.
const VERSION = '4.100.3';
const home = join(ROOT, '.cache', `code-server-${VERSION}`);
const vscode = join(home, 'node_modules/code-server/lib/vscode');
const serverMain = join(vscode, 'out/server-main.js');
// An empty gallery keeps the server from calling any marketplace.
const env = { ...process.env, EXTENSIONS_GALLERY: '{}' };

/** Installs the server into .cache/, once. */
export function installServer() {
  const done = join(home, 'installed');
  if (existsSync(done)) return;
  console.error('Installing the VS Code server into .cache/ (once, about a minute)...');
  mkdirSync(home, { recursive: true });
  writeFileSync(join(home, 'package.json'), '{ "private": true }\n');
  const quietly = ['--no-audit', '--no-fund', '--loglevel=error'];
  npm(['install', `code-server@${VERSION}`, '--ignore-scripts', ...quietly], home);
  npm(['install', '--omit=dev', '--ignore-scripts', ...quietly], vscode);
  npm(['rebuild', '@vscode/spdlog', 'native-watchdog', ...quietly], vscode);
  writeFileSync(done, '');
}

function folderArguments(profile) {
  return ['--server-data-dir', join(profile, 'server'), '--extensions-dir', join(profile, 'extensions')];
}

/** Makes .vsix files the only extensions of the profile, a folder that holds a server's settings and extensions. */
export function installExtension(profile, ...files) {
  rmSync(join(profile, 'extensions'), { recursive: true, force: true });
  mkdirSync(join(profile, 'extensions'), { recursive: true });
  const installs = files.flatMap((file) => ['--install-extension', file]);
  const command = [serverMain, ...folderArguments(profile), ...installs, '--force'];
  const { status, stderr } = spawnSync(process.execPath, command, { env, encoding: 'utf8' });
  if (status !== 0) throw new Error(`Installing ${files.join(' and ')} failed:\n${stderr.slice(0, 1000)}`);
}

/** Starts a server on loopback, behind a new token. `port` 0 picks a free port. */
export async function startServer(profile, { port = 0, askForTrust = false } = {}) {
  mkdirSync(profile, { recursive: true });
  const token = randomBytes(24).toString('hex');
  // A file, because other users of the machine can read a command line.
  const tokenFile = join(profile, 'token');
  writeFileSync(tokenFile, token, { mode: 0o600 });
  const options = ['--host', '127.0.0.1', '--port', String(port), '--connection-token-file', tokenFile];
  options.push('--telemetry-level', 'off', ...folderArguments(profile));
  if (!askForTrust) options.push('--disable-workspace-trust');
  // In a process group of its own, so that its extension hosts end with it.
  const child = spawn(process.execPath, [serverMain, ...options], { env, detached: true, stdio: 'pipe' });
  const exited = new Promise((resolve) => child.once('exit', resolve));
  const kill = () => {
    process.off('exit', kill);
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch {
      child.kill('SIGKILL');
    }
  };
  process.on('exit', kill);

  let log = '';
  const authority = await new Promise((resolve, reject) => {
    const read = (data) => {
      log = (log + data).slice(-20_000);
      const bound = /Server bound to (127\.0\.0\.1:\d+)/.exec(log);
      if (bound) resolve(bound[1]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    exited.then(() => reject(new Error(`The VS Code server did not start:\n${log}`)));
  });
  return {
    authority,
    token,
    exited,
    stop() {
      kill();
      return exited;
    },
  };
}

/** The address of a window on a folder or a .code-workspace file. The values of `payload`, such as `openFile`, are paths. */
export function windowUrl({ authority, token }, workspace, payload = {}) {
  const query = new URLSearchParams({
    tkn: token,
    [workspace.endsWith('.code-workspace') ? 'workspace' : 'folder']: workspace,
  });
  const entries = Object.entries(payload).map(([key, path]) => [key, `vscode-remote://${authority}${path}`]);
  if (entries.length > 0) query.set('payload', JSON.stringify(entries));
  return `http://${authority}/?${query}`;
}
