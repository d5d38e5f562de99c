import { messageOf } from '../../common/errors';
import { unwrap, wrap, type Reply } from './messages';
import { GpuService } from './service';

declare global {
  function callService(method: keyof GpuService, message: string): Promise<Reply>;
}

/** Larger bodies go to disk or fail in Chrome. */
const PIECE_BYTES = 2 ** 24;

const service = new GpuService();

async function send(address: string, bytes: ArrayBuffer): Promise<void> {
  for (let offset = 0; offset < bytes.byteLength; offset += PIECE_BYTES) {
    await fetch(`parcels/${address}`, { method: 'POST', body: bytes.slice(offset, offset + PIECE_BYTES) });
  }
}

async function receive(address: string): Promise<ArrayBuffer> {
  return (await fetch(`parcels/${address}`)).arrayBuffer();
}

globalThis.callService = async (method, message) => {
  try {
    const value: unknown = await Reflect.apply(service[method], service, (await unwrap(message, receive)) as unknown[]);
    return { value: await wrap(value, send) };
  } catch (error) {
    return { error: { name: error instanceof Error ? error.name : 'Error', message: messageOf(error) } };
  }
};
