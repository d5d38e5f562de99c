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

function run(message, command, args) {
  console.error(message);
  const shell = command === 'npm' && process.platform === 'win32';
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  const packagesIn = (lock) => JSON.parse(readFileSync(join(root, lock), 'utf8')).packages;
  // npm's own record of what it has installed.
  const record = 'node_modules/.package-lock.json';
  const installed = existsSync(join(root, record)) ? packagesIn(record) : {};
  const wanted = Object.entries(packagesIn('package-lock.json')).filter(
    ([path, { optional, devOptional }]) => path && !optional && !devOptional,
  );
  return wanted.every(([path, { version }]) => installed[path]?.version === version);
}

function sourceDigest() {
  const sources = [
    'src',
    'bench',
    'shaders',
    'examples',
    'scripts/build.js',
    'vite.config.js',
    'vite.app.config.js',
    'package.json',
    'package-lock.json',
  ];
  const hash = createHash('sha256');
  for (const file of sources.flatMap((source) => filesUnder(join(root, source)))) hash.update(readFileSync(file));
  return hash.digest('hex');
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`allmach needs Node 20.19 or later; this is ${process.versions.node}.`);
  process.exit(1);
}

if (!isInstalled())
  run('Installing packages…', 'npm', [
    'ci',
    '--include=dev',
    '--ignore-scripts',
    // `npm pack --dry-run` would pass that flag on.
    '--no-dry-run',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ]);

const [stamp, digest] = [join(root, 'node_modules', '.allmach-built'), sourceDigest()];
if (!existsSync(join(root, 'dist', 'types')) || !existsSync(stamp) || readFileSync(stamp, 'utf8') !== digest) {
  run('Building…', process.execPath, ['scripts/build.js']);
  writeFileSync(stamp, digest);
}
