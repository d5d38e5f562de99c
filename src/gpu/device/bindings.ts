import { withoutComments } from './wgsl';

/** A buffer that a kernel uses, as its WGSL declares it. */
export interface Resource {
  name: string;
  binding: number;
  kind: GPUBufferBindingType;
  /** As it is written, such as `Settings` or `array<f32>`. */
  type: string;
}

const RESOURCE = /@group\(0\) @binding\((\d+)\) var<([^>]+)> (\w+): (.+?);/g;

const KINDS: Record<string, GPUBufferBindingType> = {
  uniform: 'uniform',
  'storage, read': 'read-only-storage',
  'storage, read_write': 'storage',
};

/** The text of each function, by its name. */
function functionsIn(code: string): Map<string, string> {
  const functions = new Map<string, string>();
  let depth = 0;
  let name = '';
  let start = 0;
  for (const { 0: token, 1: opened, index } of code.matchAll(/\bfn (\w+)|[{}]/g)) {
    if (opened) {
      name = opened;
      start = index;
    } else depth += token === '{' ? 1 : -1;
    if (token === '}' && depth === 0 && !functions.has(name)) functions.set(name, code.slice(start, index));
  }
  return functions;
}

/** The names that a function takes from outside: not members, and none that it declares anywhere itself. */
function freeNames(text: string): string[] {
  const declared = new Set(text.match(/(?<=\b(?:let|var|const) )\w+|\w+(?=:)/g));
  return (text.match(/(?<![.\w])[a-zA-Z]\w*/g) ?? []).filter((name) => !declared.has(name));
}

/**
 * The buffers that an entry point reaches. A parser of all WGSL would take longer to warm up than a small run takes,
 * so this only follows names. If it misses a buffer, the kernel does not compile.
 */
export function resourcesOf(source: string, entryPoint: string): Resource[] {
  const code = withoutComments(source);
  const functions = functionsIn(code);
  if (!functions.has(entryPoint)) throw new Error(`There is no entry point ${entryPoint}`);
  const reached = new Set([entryPoint]);
  for (const name of reached) for (const used of freeNames(functions.get(name) ?? '')) reached.add(used);
  return [...code.matchAll(RESOURCE)]
    .map(([, binding, space, name, type]) => ({ name, binding: Number(binding), kind: KINDS[space], type }))
    .filter(({ name }) => reached.has(name));
}
