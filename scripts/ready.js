// Installs and builds whatever is missing or out of date, so that a fresh clone needs no step of its own.
// It prints to standard error only: standard output belongs to the command that follows.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

function whenChanged(inputs, stampName, message, command, args) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap((input) => filesUnder(join(root, input)))) hash.update(readFileSync(file));
  const digest = hash.digest('hex');
  const stamp = join(root, stampName);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;

  console.error(message);
  const shell = command === 'npm' && process.platform === 'win32';
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, digest);
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20) {
  console.error(`allmach needs Node 20 or later; this is ${major}.${minor}.`);
  process.exit(1);
}

const install = ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
whenChanged(['package-lock.json'], 'node_modules/.installed', 'Installing packages…', 'npm', install);
const sources = [
  'src',
  'bench',
  'shaders',
  'scripts/build.js',
  'vite.config.js',
  'vite.app.config.js',
  'package.json',
  'package-lock.json',
];
whenChanged(sources, 'dist/.built', 'Building…', process.execPath, ['scripts/build.js']);
