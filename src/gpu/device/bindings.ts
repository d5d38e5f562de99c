import { declarationsIn, reachedFrom } from './reach';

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
  const code = reachedFrom(entryPoint, declarationsIn(source), freeNames).join('');
  return [...code.matchAll(RESOURCE)].map(([, binding, space, name, type]) => ({
    name,
    binding: Number(binding),
    kind: KINDS[space],
    type,
  }));
}
