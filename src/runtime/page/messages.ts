import type { Field } from '../../common/field';
import { memoised } from '../../common/memoised';
import type { RasterTable } from '../../expression/tables';

/** What a call in the page comes to. */
export type Reply = { value: string } | { error: { name: string; message: string } };

/** Fields of f64 cross as f32, which is all that the GPU takes. A raster keeps its digits, as the page works out formulas from it. */
const ARRAYS = { Float32Array, Float64Array, Uint8Array };

/** An object or a list, whose inner objects are lists of one number: their place among the entries. Or a leaf. */
type Entry =
  | { members: [string, unknown][]; isList: boolean }
  | { parcel: string; type: keyof typeof ARRAYS }
  | { nonFinite: string };

/**
 * Writes a message between the command and its page as JSON. It is a flat list of entries, as the tree of a long
 * expression is nested too deeply for JSON. What occurs twice is written once. Fields are too large for it: `send` carries each as binary over HTTP.
 */
export async function wrap(
  message: unknown,
  send: (address: string, bytes: ArrayBuffer) => Promise<void>,
): Promise<string> {
  const pending: unknown[] = [[message]];
  const entries: Entry[] = [];
  const placeOf = memoised((value: unknown) => [pending.push(value) - 1]);
  const refer = (value: unknown): unknown =>
    (typeof value === 'object' && value) || (typeof value === 'number' && !Number.isFinite(value))
      ? placeOf(value)
      : value;
  const ofRasters = new Set<unknown>();
  for (const value of pending) {
    if (ArrayBuffer.isView(value)) {
      const parcel = crypto.randomUUID();
      const type = value instanceof Uint8Array ? 'Uint8Array' : ofRasters.has(value) ? 'Float64Array' : 'Float32Array';
      await send(parcel, new ARRAYS[type](value as Field).buffer);
      entries.push({ parcel, type });
    } else if (typeof value === 'number') {
      entries.push({ nonFinite: String(value) });
    } else {
      const node = value as Partial<RasterTable>;
      if (node.kind === 'raster') ofRasters.add(node.values);
      const members = Object.entries(value as object).filter(([, inner]) => inner !== undefined);
      entries.push({ members: members.map(([key, inner]) => [key, refer(inner)]), isList: Array.isArray(value) });
    }
  }
  return JSON.stringify(entries);
}

export async function unwrap(text: string, receive: (address: string) => Promise<ArrayBuffer>): Promise<unknown> {
  const entries = JSON.parse(text) as Entry[];
  const values: unknown[] = [];
  for (const entry of entries) {
    if ('members' in entry) values.push(entry.isList ? [] : {});
    else values.push('parcel' in entry ? new ARRAYS[entry.type](await receive(entry.parcel)) : Number(entry.nonFinite));
  }
  entries.forEach((entry, i) => {
    if (!('members' in entry)) return;
    const members = entry.members.map(([key, inner]) => [key, Array.isArray(inner) ? values[inner[0]] : inner]);
    Object.assign(values[i] as object, Object.fromEntries(members));
  });
  return (values[0] as unknown[])[0];
}
