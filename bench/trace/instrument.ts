import { structIn } from '../../src/gpu/device/struct';

/** The invocations that a GPU runs in step, and whose accesses it therefore merges. */
export const THREADS = 32;

/** The most accesses that are kept for one invocation. */
export const LOG_LENGTH = 4096;

/** A place in the text of a kernel that loads or stores one element of an array. */
export interface AccessSite {
  array: string;
  isShared: boolean;
  stores: boolean;
  elementBytes: number;
}

function closingBracket(source: string, opening: number): number {
  for (let i = opening, depth = 0; ; i++) {
    depth += Number(source[i] === '[') - Number(source[i] === ']');
    if (depth === 0) return i;
  }
}

/** The arrays in buffers and in workgroup memory, other than those of atomics. */
function arraysOf(source: string): Map<string, Omit<AccessSite, 'stores'>> {
  const arrays = [...source.matchAll(/var<(storage|workgroup)[^>]*> (\w+): array<(\w+)[,>]/g)].map(
    ([, space, array, named]) => {
      const element = new RegExp(`alias ${named} = (\\w+);`).exec(source)?.[1] ?? named;
      const isStruct = /^[A-Z]/.test(element);
      return {
        array,
        isShared: space === 'workgroup',
        elementBytes: isStruct
          ? structIn(source, element).size
          : 4 * 2 ** Math.ceil(Math.log2(Number(/vec(\d)/.exec(element)?.[1] ?? 1))),
      };
    },
  );
  return new Map(arrays.map((entry) => [entry.array, entry]));
}

/**
 * Rewrites a kernel so that it runs as the workgroups `samples` of its dispatch, and the first `THREADS` invocations of
 * each log the site and the index of every access. The arithmetic of the indices is the kernel's own.
 */
export function instrument(kernel: string, samples: number[]): { source: string; sites: AccessSite[] } {
  const arrays = arraysOf(kernel);
  const sites: AccessSite[] = [];
  let source = kernel.replace(/\/\/(?! unrolled).*/g, '');
  // From the last, so that the places of the others stay, and an index within an index is rewritten first.
  for (const { 1: name, index } of [...source.matchAll(/(?<![.\w])(\w+)\[/g)].reverse()) {
    if (!arrays.has(name)) continue;
    const opening = index + name.length;
    const closing = closingBracket(source, index + name.length);
    const site = sites.push({ ...arrays.get(name)!, stores: /^(\.\w+)? =[^=]/.test(source.slice(closing + 1)) }) - 1;
    source = `${source.slice(0, opening)}[traced(${site}u, u32(${source.slice(opening + 1, closing)}))${source.slice(closing)}`;
  }

  const renumbered = source.replace(
    /(fn number_of\(.*\{)[^}]*/,
    `$1
  let sample = invocation.id.x / WORKGROUP_SIZE;
  if (invocation.thread < ${THREADS}) { traceRow = i32(sample * ${THREADS} + invocation.thread); }
  return array(${samples.map((group) => `${group}u`).join()})[sample] * WORKGROUP_SIZE + invocation.thread;\n`,
  );
  const logger = `
@group(0) @binding(31) var<storage, read_write> traceLog: array<vec2u>;
var<private> traceRow = -1;
var<private> traceCount = 0;
fn traced(site: u32, index: u32) -> u32 {
  if (traceRow >= 0 && traceCount < ${LOG_LENGTH}) { traceLog[traceRow * ${LOG_LENGTH} + traceCount] = vec2u(site + 1, index); }
  traceCount++;
  return index;
}\n`;
  return { source: renumbered + logger, sites };
}
