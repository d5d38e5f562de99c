import type { Field } from '../../common/field';

/** What a call in the page comes to. */
export type Reply = { value: string } | { error: { name: string; message: string } };

/** Fields of f64 cross as f32, which is all that the GPU takes. */
const ARRAYS = { Float32Array, Uint8Array };

/** An object or a list, whose inner objects are lists of one number: their place among the entries. Or a leaf. */
type Entry =
  | { members: [string, unknown][]; isList: boolean }
  | { parcel: string; type: keyof typeof ARRAYS }
  | { nonFinite: string };

/**
 * Writes a message between the command and its page as JSON. It is a flat list of entries, as the tree of a long
 * expression is nested too deeply for JSON. Fields are too large for it: `send` carries each as binary over HTTP.
 */
export async function wrap(
  message: unknown,
  send: (address: string, bytes: ArrayBuffer) => Promise<void>,
): Promise<string> {
  const [pending, entries]: [unknown[], Entry[]] = [[[message]], []];
  const refer = (value: unknown): unknown =>
    (typeof value === 'object' && value) || (typeof value === 'number' && !Number.isFinite(value))
      ? [pending.push(value) - 1]
      : value;
  for (const value of pending) {
    if (ArrayBuffer.isView(value)) {
      const parcel = crypto.randomUUID();
      const type = value instanceof Uint8Array ? 'Uint8Array' : 'Float32Array';
      await send(parcel, new ARRAYS[type](value as Field).buffer);
      entries.push({ parcel, type });
    } else if (typeof value === 'number') {
      entries.push({ nonFinite: String(value) });
    } else {
      const members = Object.entries(value as object).filter(([, inner]) => inner !== undefined);
      entries.push({ members: members.map(([key, inner]) => [key, refer(inner)]), isList: Array.isArray(value) });
    }
  }
  return JSON.stringify(entries);
}

export async function unwrap(text: string, receive: (address: string) => Promise<ArrayBuffer>): Promise<unknown> {
  const values: unknown[] = [];
  // From the last, so that the inner objects are ready.
  for (const [i, entry] of [...(JSON.parse(text) as Entry[]).entries()].reverse()) {
    if ('members' in entry) {
      const members = entry.members.map(([key, inner]) => [key, Array.isArray(inner) ? values[inner[0]] : inner]);
      values[i] = Object.assign(entry.isList ? [] : {}, Object.fromEntries(members));
    } else {
      values[i] = 'parcel' in entry ? new ARRAYS[entry.type](await receive(entry.parcel)) : Number(entry.nonFinite);
    }
  }
  return (values[0] as unknown[])[0];
}
