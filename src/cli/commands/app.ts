import { spawn } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { InputError, messageOf } from '../../common/errors';
import { DIST } from '../../runtime/paths';
import { serveLocally, type LocalServer } from '../../runtime/server';

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.webp': 'image/webp',
  '.tif': 'image/tiff',
  '.txt': 'text/plain; charset=utf-8',
};

/** Serves the built app from memory, so that no request names a file on disk. */
export async function serveApp(port: number, base = '/'): Promise<LocalServer> {
  const folder = join(DIST, 'app');
  const files = new Map<string, Uint8Array>();
  for (const name of await readdir(folder, { recursive: true })) {
    if (extname(name) in CONTENT_TYPES) files.set(base + name.replaceAll(sep, '/'), await readFile(join(folder, name)));
  }
  return serveLocally(async (path, _, response) => {
    const name = path === base ? `${base}index.html` : path;
    if (files.has(name)) response.writeHead(200, { 'content-type': CONTENT_TYPES[extname(name)] }).end(files.get(name));
    return files.has(name);
  }, port);
}

function openInBrowser(url: string): void {
  const opener = process.platform === 'darwin' ? 'open' : process.platform === 'win32' ? 'explorer' : 'xdg-open';
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('No browser could be opened from here; open the address yourself.'))
    .unref();
}

export async function app({ port = '0', open }: { port?: string; open: boolean }): Promise<void> {
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw new InputError(`--port takes a number up to 65535, but got "${port}"`);
  const { origin } = await serveApp(Number(port)).catch((error: unknown) => {
    throw new InputError(`Could not serve on port ${port}: ${messageOf(error)}`);
  });
  console.log(`allmach is at ${origin}/ (Ctrl-C stops it)`);
  if (open) openInBrowser(`${origin}/`);
}
