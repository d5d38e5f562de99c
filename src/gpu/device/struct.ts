import { shaderText, withoutComments } from './wgsl';

export type StructValues = Record<string, number | readonly number[]>;

/** The layout in memory of a WGSL struct, in bytes. */
export interface Struct {
  name: string;
  size: number;
  members: { name: string; type: string; offset: number }[];
}

const roundUp = (bytes: number, alignment: number): number => Math.ceil(bytes / alignment) * alignment;

/** Of a scalar, a vector, or an array of either, by the rules of the WGSL specification. */
function layoutOf(type: string): { size: number; alignment: number } {
  const [known, width = '1', count] = /^(?:array<)?(?:[fiu]32|vec(\d)[fiu])(?:, (\d+)>)?$/.exec(type) ?? [];
  if (!known) throw new Error(`The host cannot lay out a member of the type ${type}`);
  const alignment = width === '3' ? 16 : 4 * Number(width);
  return { size: count ? Number(count) * alignment : 4 * Number(width), alignment };
}

export function structIn(source: string, name: string): Struct {
  const body = new RegExp(`\\bstruct ${name} \\{[^}]*`).exec(withoutComments(source))?.[0];
  if (!body) throw new Error(`There is no struct ${name}`);
  let end = 0;
  let widest = 4;
  const members = [...body.matchAll(/(\w+): (\w+(?:<.*?>)?)/g)].map(([, member, type]) => {
    const { size, alignment } = layoutOf(type);
    const offset = roundUp(end, alignment);
    end = offset + size;
    widest = Math.max(widest, alignment);
    return { name: member, type, offset };
  });
  return { name, size: roundUp(end, widest), members };
}

/** `shader` is a file of `shaders/`. */
export function structOf(shader: string, name: string): Struct {
  return structIn(shaderText(shader), name);
}

function viewOf(bytes: ArrayBuffer, typeName: string): Uint32Array | Int32Array | Float32Array {
  if (/i32|vec\di/.test(typeName)) return new Int32Array(bytes);
  return /u32|vec\du/.test(typeName) ? new Uint32Array(bytes) : new Float32Array(bytes);
}

/** Lays values out as an array of the WGSL struct. Each of its members must be given. */
export function encodeStructs(struct: Struct, elements: StructValues[]): ArrayBuffer {
  const bytes = new ArrayBuffer(struct.size * elements.length);
  for (const { name, type, offset } of struct.members) {
    const view = viewOf(bytes, type);
    elements.forEach((values, i) => {
      if (!(name in values)) throw new Error(`No value for ${struct.name}.${name}`);
      view.set([values[name]].flat(), (i * struct.size + offset) / 4);
    });
  }
  return bytes;
}

/** Undoes `encodeStructs`, for one element. A member that is no scalar becomes a list. */
export function decodeStruct(struct: Struct, bytes: ArrayBuffer): StructValues {
  return Object.fromEntries(
    struct.members.map(({ name, type, offset }) => {
      const values = [...viewOf(bytes, type).subarray(offset / 4, (offset + layoutOf(type).size) / 4)];
      return [name, values.length === 1 ? values[0] : values];
    }),
  );
}
