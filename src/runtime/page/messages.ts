import type { Field } from '../../common/field';

/** What a call in the page comes to. */
export type Reply = { value: string } | { error: { name: string; message: string } };

/**
 * Writes a message between the command and its page as JSON. Fields are too large for that, so `send` carries each as
 * binary f32 over HTTP, and the message holds only its address.
 */
export async function wrap(
  message: unknown,
  send: (address: string, field: Float32Array<ArrayBuffer>) => Promise<void>,
): Promise<string> {
  const fields = new Map<string, Field>();
  const body = JSON.stringify([message], (_, value: unknown) => {
    // JSON would write these as null.
    if (typeof value === 'number' && !Number.isFinite(value)) return { nonFinite: String(value) };
    if (!ArrayBuffer.isView(value)) return value;
    const parcel = crypto.randomUUID();
    fields.set(parcel, value as Field);
    return { parcel };
  });
  for (const [address, field] of fields) await send(address, new Float32Array(field));
  return `${[...fields.keys()].join()}\n${body}`;
}

export async function unwrap(text: string, receive: (address: string) => Promise<Float32Array>): Promise<unknown> {
  const [addresses, body] = text.split('\n');
  const fields = new Map<string, Float32Array>();
  for (const address of addresses.split(',').filter(Boolean)) fields.set(address, await receive(address));
  return JSON.parse(body, (_, value) =>
    value?.nonFinite ? Number(value.nonFinite) : (fields.get(value?.parcel) ?? value),
  )[0];
}
