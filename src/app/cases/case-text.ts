import { Document, isMap, isNode, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import type { Overrides } from '../../case/parse';

const LAYOUT = { lineWidth: 0, flowCollectionPadding: false };

/** As the built-in cases are written, with each list on one line. */
export function formatCaseText(definition: object): string {
  const document = new Document(definition, { aliasDuplicateObjects: false });
  visit(document, { Seq: (_, list) => void (list.flow = true) });
  return document.toString(LAYOUT);
}

/** Changes keys of a case file, or removes those that are null, and keeps its comments and layout. */
export function editCaseText(text: string, overrides: Overrides): string {
  const document = parseDocument(text);
  for (const [key, value] of Object.entries(overrides)) {
    const path = key.split('.');
    // A key with nothing after it can hold no others.
    if (path.length > 1 && document.has(path[0]) && (document.get(path[0]) ?? null) === null) document.delete(path[0]);
    if (value !== null) document.setIn(path, document.createNode(value, { flow: true }));
    else if (document.hasIn(path)) document.deleteIn(path);
  }
  return document.toString(LAYOUT);
}

/** The line, from 1, that an error message is about: the one it names, or else that of the first key it names. */
export function faultyLine(text: string, message: string): number | undefined {
  const named = / at line (\d+)/.exec(message);
  if (named) return Number(named[1]);
  const lineCounter = new LineCounter();
  const { contents } = parseDocument(text, { lineCounter });
  for (const [path] of message.split('\n')[0].matchAll(/\p{L}[\p{L}\d_]*(?:\.[\p{L}\d_]+|\[\d+\])*/gu)) {
    let node: unknown = contents;
    let offset: number | undefined;
    for (const key of path.split(/[.[\]]+/)) {
      const pair = isMap(node) ? node.items.find((item) => String(item.key) === key) : undefined;
      const marked: unknown = isSeq(node) ? node.items[parseInt(key)] : pair?.key;
      if (!isNode(marked)) break;
      node = pair?.value ?? marked;
      offset = marked.range?.[0];
    }
    if (offset !== undefined) return lineCounter.linePos(offset).line;
  }
  return undefined;
}
