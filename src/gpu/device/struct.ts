import { WgslReflect, type StructInfo } from 'wgsl_reflect';
import { shaderText } from './wgsl';

export type StructValues = Record<string, number | readonly number[]>;

/** The layout in memory of a struct of a shader. */
export function structOf(shader: string, name: string): StructInfo {
  const declaration = new RegExp(`^struct ${name} \\{[^]*?^\\}`, 'm').exec(shaderText(shader));
  if (!declaration) throw new Error(`${shader} has no struct ${name}`);
  return new WgslReflect(declaration[0]).structs[0];
}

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
