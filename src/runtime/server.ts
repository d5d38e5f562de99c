import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface LocalServer {
  origin: string;
  close(): void;
}

export type Handler = (path: string, request: IncomingMessage, response: ServerResponse) => Promise<boolean>;

/** Serves this machine only. `handle` says whether it knew the path. Port 0 takes any that is free. */
export async function serveLocally(handle: Handler, port = 0): Promise<LocalServer> {
  const server = createServer((request, response) => {
    handle((request.url ?? '').split('?')[0], request, response).then(
      (known) => known || response.writeHead(404).end('Not found'),
      () => response.destroy(),
    );
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}
