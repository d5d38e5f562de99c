/** `KEYWORD[value, …, CHILD[…], …]` of well-known text. Quoted values have lost their quotes. */
export interface WktNode {
  keyword: string;
  values: string[];
  children: WktNode[];
}

/** The nodes at the top: one, or in ESRI's style a second for the heights. None if the text is not well-known text. */
export function parseWkt(text: string): WktNode[] {
  const open: WktNode[] = [{ keyword: '', values: [], children: [] }];
  for (const [token, quoted, keyword] of text.matchAll(/"((?:[^"]|"")*)"|(\w+)\s*\[|\]|[^\s,[\]]+/g)) {
    const parent = open.at(-1);
    if (!parent) return [];
    if (keyword) {
      open.push({ keyword: keyword.toUpperCase(), values: [], children: [] });
      parent.children.push(open.at(-1)!);
    } else if (token === ']') open.pop();
    else parent.values.push(quoted ?? token);
  }
  return open.length === 1 ? open[0].children : [];
}

/** The first of these nodes, or of those within them, that has one of the keywords. */
export function findNode(nodes: WktNode[], ...keywords: string[]): WktNode | undefined {
  if (nodes.length === 0) return undefined;
  const within = nodes.flatMap(({ children }) => children);
  return nodes.find(({ keyword }) => keywords.includes(keyword)) ?? findNode(within, ...keywords);
}

/** Without the spaces and line ends between its parts. */
export function compactWkt(text: string): string {
  return text.replace(/("[^"]*")|\s+/g, '$1');
}
