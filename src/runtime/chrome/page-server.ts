import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DIST } from '../paths';
import { serveLocally } from '../server';

const PAGE =
  '<!doctype html><title>allmach</title><link rel="icon" href="data:,"><script type="module" src="main.js"></script>';

export interface PageServer {
  url: string;
  send(address: string, bytes: ArrayBuffer): Promise<void>;
  receive(address: string): Promise<ArrayBuffer>;
  close(): void;
}

/** Serves the page that holds the GPU solver, and carries fields to it and back, under a path that no one can guess. */
export async function servePage(): Promise<PageServer> {
  const root = `/${randomUUID()}/`;
  const script = await readFile(join(DIST, 'page', 'main.js'));
  const parcels = new Map<string, Uint8Array[]>();
  const take = (address: string): Uint8Array[] => {
    const pieces = parcels.get(address) ?? [];
    parcels.delete(address);
    return pieces;
  };

  const server = await serveLocally(async (path, request, response) => {
    const address = path.startsWith(`${root}parcels/`) && path.slice(`${root}parcels/`.length);
    if (path === root) {
      response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE);
    } else if (path === `${root}main.js`) {
      response.writeHead(200, { 'content-type': 'text/javascript', 'cache-control': 'no-store' }).end(script);
    } else if (address && request.method === 'POST') {
      const pieces = take(address);
      for await (const piece of request) pieces.push(piece as Uint8Array);
      parcels.set(address, pieces);
      response.writeHead(204).end();
    } else if (address && parcels.has(address)) {
      response.writeHead(200, { 'cache-control': 'no-store' }).end(take(address)[0]);
    }
    return response.writableEnded;
  });

  return {
    url: server.origin + root,
    send: async (address, bytes) => void parcels.set(address, [new Uint8Array(bytes)]),
    receive: (address) => new Blob(take(address) as Uint8Array<ArrayBuffer>[]).arrayBuffer(),
    close: server.close,
  };
}
