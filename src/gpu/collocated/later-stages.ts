import type { Launch } from '../device/workspace';
import type { Share } from './stage-plan';

/**
 * The part of shaders/collocated/later-stages.wgsl that depends on the tableau. A share that is undefined is left to the
 * uniform, so that one kernel, which is a little slower, serves all stages and compiles only once.
 */
function writeLaterStages(shares: (Share | undefined)[], readsStart: boolean): string {
  const buffers = shares.map((_, slot) => `later${slot}`);
  const declarations = buffers.map(
    (name, slot) => `// #include common/read-state for ${name}
// #include common/write-state for ${name}
@group(0) @binding(${11 + slot}) var<storage, read_write> ${name}: array<StateEntry>;`,
  );
  const start =
    '// #include common/read-state for start\n@group(0) @binding(15) var<storage, read> start: array<StateEntry>;';
  const additions = shares.map((share, slot) => {
    const store = (known: string): string =>
      `store_in_${buffers[slot]}(index, ${known} + shares.each[${slot}].x * term);`;
    const starting = store(readsStart ? 'state_in_start(index)' : 'own');
    const adding = store(`state_in_${buffers[slot]}(index)`);
    if (share) return share.starts ? starting : adding;
    return `if (shares.each[${slot}].z == 1.0) { return; }\n  if (shares.each[${slot}].y == 1.0) { ${starting} } else { ${adding} }`;
  });
  return `${[...declarations, ...(readsStart ? [start] : [])].join('\n')}
fn add_to_each(index: i32, own: vec4f, term: vec4f) {\n  ${additions.join('\n  ')}\n}\n`;
}

/**
 * What a kernel needs to add its term to these later stages. `buffers` starts with Wⁿ, and the kernel's own stage is
 * number `own` among them. With `slots`, the kernel is the same for any shares up to that many.
 */
export function laterStages(
  shares: Share[],
  own: number,
  buffers: GPUBuffer[],
  slots?: number,
): Required<Pick<Launch, 'generated' | 'bindings' | 'overwrites'>> {
  const readsStart = slots !== undefined || (own !== 0 && shares.some(({ starts }) => starts));
  const later = Array.from({ length: slots ?? shares.length }, (_, slot) => shares.at(slot));
  return {
    generated: { laterStages: writeLaterStages(slots === undefined ? shares : later.map(() => undefined), readsStart) },
    overwrites: shares.flatMap(({ starts }, slot) => (starts ? [`later${slot}`] : [])),
    bindings: {
      start: buffers[0],
      shares: { each: later.flatMap((share) => [share?.weight ?? 0, Number(share?.starts ?? 0), Number(!share), 0]) },
      ...Object.fromEntries(later.map((share, slot) => [`later${slot}`, share ? buffers[share.buffer] : null])),
    },
  };
}
