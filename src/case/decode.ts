import { InputError } from '../common/errors';
import { formatBytes } from '../common/format';

export const MOST_CASE_BYTES = 2 ** 20;

/** A file that we read starts in ASCII, so UTF-16 without a mark shows by its zeros. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

/** The text of a case file in UTF-8 or UTF-16, with or without a byte-order mark, and with any line ends. */
export function decodeCaseFile(bytes: Uint8Array, name: string): string {
  if (bytes.length > MOST_CASE_BYTES)
    throw new InputError(`${name} is too large for a case file, which may have ${formatBytes(MOST_CASE_BYTES)}`);
  // Text that is pasted from a web page often has no-break spaces, and DOS ends a file with Ctrl-Z.
  const text = new TextDecoder(encodingOf(bytes))
    .decode(bytes)
    .replace(/\r\n?/g, '\n')
    .replaceAll('\u00a0', ' ')
    .replaceAll('\x1a', '');
  // In a comment a letter of some old code page does no harm.
  const line = text.split('\n').findIndex((each) => /[\ufffd\0]/.test(each.replace(/(^|\s)#.*/, '')));
  if (line >= 0) throw new InputError(`${name} is not text in UTF-8 or UTF-16 (line ${line + 1}). Save it as UTF-8`);
  return text;
}
