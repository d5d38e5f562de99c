import type { Field } from '../../scheme/solver';

/** Puppeteer speaks JSON. Fields cross as binary over HTTP instead, and a message holds only their addresses. */
interface Parcel {
  parcel: string;
}

/** What a call in the page comes to. */
export type Reply = { value: unknown } | { error: { name: string; message: string } };

async function mapLeaves(value: unknown, replace: (leaf: object) => Promise<unknown> | undefined): Promise<unknown> {
  if (typeof value !== 'object' || value === null) return value;
  const replaced = replace(value);
  if (replaced) return replaced;
  const entries: [string, unknown][] = [];
  for (const [key, inner] of Object.entries(value)) entries.push([key, await mapLeaves(inner, replace)]);
  return Array.isArray(value) ? entries.map(([, inner]) => inner) : Object.fromEntries(entries);
}

/** `send` stores a field as f32, and returns its address. */
export function wrap(message: unknown, send: (field: Float32Array<ArrayBuffer>) => Promise<string>): Promise<unknown> {
  return mapLeaves(message, (leaf) =>
    ArrayBuffer.isView(leaf) ? send(new Float32Array(leaf as Field)).then((parcel): Parcel => ({ parcel })) : undefined,
  );
}

export function unwrap(message: unknown, receive: (address: string) => Promise<Float32Array>): Promise<unknown> {
  return mapLeaves(message, (leaf) => ('parcel' in leaf ? receive((leaf as Parcel).parcel) : undefined));
}
