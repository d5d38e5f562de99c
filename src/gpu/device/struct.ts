import type { StructInfo } from 'wgsl_reflect';

export type StructValues = Record<string, number | readonly number[]>;

function viewOf(bytes: ArrayBuffer, typeName: string): Uint32Array | Int32Array | Float32Array {
  if (/^(i32|vec\di)$/.test(typeName)) return new Int32Array(bytes);
  return /^(u32|vec\du)$/.test(typeName) ? new Uint32Array(bytes) : new Float32Array(bytes);
}

/** Lays values out as an array of the WGSL struct. Each of its members must be given. */
export function encodeStructs(struct: StructInfo, elements: StructValues[]): ArrayBuffer {
  const bytes = new ArrayBuffer(struct.size * elements.length);
  for (const { name, type, offset } of struct.members) {
    const view = viewOf(bytes, type.name);
    elements.forEach((values, i) => {
      if (!(name in values)) throw new Error(`No value for ${struct.name}.${name}`);
      view.set([values[name]].flat(), (i * struct.size + offset) / 4);
    });
  }
  return bytes;
}

/** The scalar members of a WGSL struct. */
export function decodeStruct(struct: StructInfo, bytes: ArrayBuffer): Record<string, number> {
  return Object.fromEntries(
    struct.members.map(({ name, type, offset }) => [name, viewOf(bytes, type.name)[offset / 4]]),
  );
}
