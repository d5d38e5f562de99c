import { encodingOf } from '../case/decode';
import type { TriangleMesh } from '../mesh/shapes/shape';
import { InputError } from '../common/errors';
import { formatBytes } from '../common/format';
import { inOrder, PIECE_BYTES, type ByteSource } from './bytes';

export const STL_LIMITS = { triangles: 5_000_000, bytes: 2 ** 29 };

const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;

function checkCount(count: number, name: string): void {
  if (count > STL_LIMITS.triangles)
    throw new InputError(
      `${name} has more than ${STL_LIMITS.triangles} triangles, which is the limit. Export it more coarsely`,
    );
}

async function readBinary(source: ByteSource, count: number): Promise<Float32Array> {
  const triangles = new Float32Array(9 * count);
  const atOnce = Math.floor(PIECE_BYTES / TRIANGLE_BYTES);
  for (let first = 0; first < count; first += atOnce) {
    const length = Math.min(atOnce, count - first);
    const bytes = await source.read(HEADER_BYTES + TRIANGLE_BYTES * first, TRIANGLE_BYTES * length);
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    // The normal comes first. It is often wrong or zero, and is not needed.
    for (let i = 0; i < 9 * length; i++)
      triangles[9 * first + i] = view.getFloat32(TRIANGLE_BYTES * Math.floor(i / 9) + 12 + 4 * (i % 9), true);
  }
  return triangles;
}

/** Takes any letter case, line ends and spacing, several solids, and numbers with a comma or a Fortran exponent. */
async function readText(source: ByteSource, name: string, encoding: string): Promise<Float64Array> {
  const decoder = new TextDecoder(encoding);
  const pieces: Float64Array[] = [];
  let rest = '';
  let count = 0;
  let hasEnded = false;
  const damaged = (fault: string): InputError => new InputError(`${name} is damaged: ${fault}`);
  const readFacets = (text: string): void => {
    const coordinates: number[] = [];
    for (const facet of text.split(/\bendfacet\b/i).slice(0, -1)) {
      const loop = facet.slice(Math.max(0, facet.search(/\bouter\s+loop\b/i)));
      const corners = [...loop.matchAll(/\bvertex\s+(\S+)\s+(\S+)\s+(\S+)/gi)];
      checkCount(++count, name);
      if (corners.length !== 3) throw damaged(`triangle ${count} has ${corners.length} corners`);
      for (const [, ...numbers] of corners)
        coordinates.push(...numbers.map((number) => Number(number.replace(',', '.').replace(/d/i, 'e'))));
    }
    pieces.push(Float64Array.from(coordinates));
  };
  await inOrder(source).forEachPiece((piece) => {
    const text = rest + decoder.decode(piece, { stream: true });
    const end = [...text.matchAll(/\bendfacet(?=\s)/gi)].at(-1);
    const whole = end ? end.index + end[0].length : 0;
    readFacets(text.slice(0, whole));
    rest = text.slice(whole);
    if (rest.length > PIECE_BYTES) throw damaged(`there is no end to triangle ${count + 1}`);
    hasEnded = /\bend\s?solid/i.test(rest) && !/\bouter\s+loop\b/i.test(rest);
  });
  if (!hasEnded) throw damaged('it is cut short, with no "endsolid" after its last triangle');
  const triangles = new Float64Array(9 * count);
  pieces.reduce((at, piece) => (triangles.set(piece, at), at + piece.length), 0);
  return triangles;
}

/** Binary or ASCII. Many binary files begin with "solid" too, so the two are told apart by what follows. */
export async function readStl(source: ByteSource, name: string): Promise<TriangleMesh> {
  if (source.size > STL_LIMITS.bytes)
    throw new InputError(
      `${name} has ${formatBytes(source.size)}, and the limit is ${formatBytes(STL_LIMITS.bytes)}. Export it as binary STL, or more coarsely`,
    );
  const head = await source.read(0, 1024);
  let triangles: TriangleMesh['triangles'];
  if (/^\s*solid[^\0]*$/i.test(new TextDecoder(encodingOf(head)).decode(head))) {
    triangles = await readText(source, name, encodingOf(head));
  } else {
    if (source.size < HEADER_BYTES)
      throw new InputError(`${name} is damaged, or not an STL file: it has only ${source.size} bytes`);
    const stated = new DataView(head.buffer, head.byteOffset).getUint32(80, true);
    const held = (source.size - HEADER_BYTES) / TRIANGLE_BYTES;
    // Some programs never go back to fill in the count, and some leave a few bytes at the end.
    const count = stated === 0 && Number.isInteger(held) ? held : stated;
    if (count > held || held - count > 20) {
      const limit = count > STL_LIMITS.triangles ? `, which is over the limit of ${STL_LIMITS.triangles}` : '';
      throw new InputError(
        `${name} is damaged, or not an STL file: it has room for ${Math.floor(held)} triangles, but its header says ${count}${limit}`,
      );
    }
    checkCount(count, name);
    triangles = await readBinary(source, count);
  }
  if (triangles.length === 0) throw new InputError(`${name} has no triangles`);
  const faulty = triangles.findIndex((value) => !Number.isFinite(value));
  if (faulty >= 0)
    throw new InputError(`${name} is damaged: a corner of triangle ${Math.floor(faulty / 9) + 1} is not a number`);
  return { triangles };
}
