import { withoutComments } from './wgsl';

const DECLARED_NAME = /\b(?:fn|const|struct|alias|var(?:<.*?>)?) (\w+)/;

/** The text of each function, constant, struct and buffer of a shader, by its name. */
export function declarationsIn(source: string): Map<string, string> {
  const code = withoutComments(source);
  const declarations = new Map<string, string>();
  let depth = 0;
  let start = 0;
  for (const { 0: mark, index } of code.matchAll(/[{};]/g)) {
    if (mark !== ';') depth += mark === '{' ? 1 : -1;
    if (depth > 0) continue;
    const text = code.slice(start, index + 1);
    const name = DECLARED_NAME.exec(text)?.[1];
    if (!name || declarations.has(name)) throw new Error(`This WGSL declares no new name: ${text}`);
    declarations.set(name, text);
    start = index + 1;
  }
  return declarations;
}

/** Those that an entry point leads to, by the names that `namesIn` finds in each. */
export function reachedFrom(
  entryPoint: string,
  declarations: Map<string, string>,
  namesIn: (text: string) => string[],
): string[] {
  if (!declarations.has(entryPoint)) throw new Error(`There is no entry point ${entryPoint}`);
  const reached = new Set([entryPoint]);
  for (const name of reached)
    for (const used of namesIn(declarations.get(name)!)) if (declarations.has(used)) reached.add(used);
  return [...declarations].flatMap(([name, text]) => (reached.has(name) ? [text] : []));
}

/** Over half of what a kernel includes is of no use to it, but a compiler would still check it all. */
export function pruned(source: string, entryPoint: string): string {
  return reachedFrom(entryPoint, declarationsIn(source), (text) => text.match(/\w+/g)!).join('');
}
