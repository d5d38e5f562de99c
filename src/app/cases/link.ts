import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import { InputError } from '../../common/errors';

const LINK_VERSION = '1';

/** A link that unpacks to this much is not a case. */
const MOST_BYTES = 2 ** 20;

export interface Shared {
  text: string;
  quantity?: string;
}

/** The fragment of an address that holds a whole case. Browsers do not send it to the server. */
export function encodeLink({ text, quantity }: Shared): string {
  const base64 = btoa(strFromU8(deflateSync(strToU8(text)), true));
  const packed = base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return `#${new URLSearchParams({ v: LINK_VERSION, ...(quantity && { field: quantity }), case: packed })}`;
}

export function decodeLink(fragment: string): Shared | undefined {
  const parts = new URLSearchParams(fragment.slice(1));
  const packed = parts.get('case');
  if (packed === null) return undefined;
  if (parts.get('v') !== LINK_VERSION) throw new InputError('This link comes from a later version of allmach.');
  try {
    const bytes = inflateSync(strToU8(atob(packed.replaceAll('-', '+').replaceAll('_', '/')), true), {
      out: new Uint8Array(MOST_BYTES),
    });
    if (bytes.length < MOST_BYTES) return { text: strFromU8(bytes), quantity: parts.get('field') ?? undefined };
  } catch {
    // Reported below.
  }
  throw new InputError('The case in this link is damaged. The link may have been cut short.');
}
