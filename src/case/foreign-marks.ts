import { InputError, messageOf } from '../common/errors';

/** Marks that come along when a case is pasted from a chat or a web page, or written as if it were JavaScript. */
const MARKS = [
  { pattern: /^[ \t]*(```|~~~).*$/gm, fault: 'a Markdown fence. Remove the fences, and any text outside them' },
  { pattern: /(?<=^|[\s,\]}])\/\/.*$/gm, fault: 'a // comment. In a case a comment starts with #' },
  {
    pattern: /(?<=^|[\s,\]}{])\/\*[^]*?(\*\/|$(?![^]))/gm,
    fault: 'a /* */ comment. In a case a comment starts with #',
  },
];

function faultOf(read: (text: string) => unknown, text: string): string | undefined {
  try {
    read(text);
    return undefined;
  } catch (error) {
    // Without the excerpt of the text that YAML's errors end with.
    return messageOf(error).replace(/:\n\n[^]*/, '');
  }
}

/** For a text that `read` has refused: the mark that is to blame, if one is. A title or an address may well hold //. */
export function blameForeignMark(text: string, read: (text: string) => unknown): InputError | undefined {
  for (const { pattern, fault } of MARKS) {
    for (const { index, 0: mark } of [...text.matchAll(pattern)].slice(0, 10)) {
      const without = text.slice(0, index) + mark.replace(/[^\n]/g, ' ') + text.slice(index + mark.length);
      const line = text.slice(0, index).split('\n').length;
      // A fence at the start of a line is never YAML.
      if (/^[`~]/.test(mark) || faultOf(read, without) !== faultOf(read, text))
        return new InputError(`The case has, at line ${line}, ${fault}`);
    }
  }
  return undefined;
}
