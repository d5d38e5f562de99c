import { maxIndex } from 'd3-array';
import { encodingOf } from '../case/decode';
import { InputError } from '../common/errors';
import { formatBytes } from '../common/format';
import { areaOf, trianglesOf } from '../mesh/shapes/rings';
import type { TriangleMesh } from '../mesh/shapes/shape';
import { inspect } from '../mesh/shapes/triangles';
import type { ByteSource } from './bytes';

const MOST_BYTES = 2 ** 27;

/** Cutting a face into triangles takes a time that grows faster than the square of its corners. */
const MOST_CORNERS = 4096;

/** A face is cut as seen along the axis that shows most of it. */
function cutFace(corners: number[][]): number[][] {
  if (corners.length === 3) return corners;
  const views = [0, 1, 2].map((axis) => corners.map((corner) => corner.toSpliced(axis, 1)));
  return trianglesOf(views[maxIndex(views, (view) => Math.abs(areaOf(view)))])
    .flat()
    .map((corner) => corners[corner]);
}

/** The faces of all objects of a Wavefront OBJ file. Normals, textures, materials and lines are passed over. */
export async function readObj({ size, read }: ByteSource, file: string): Promise<TriangleMesh> {
  if (size > MOST_BYTES)
    throw new InputError(
      `${file} has ${formatBytes(size)}, and the limit is ${formatBytes(MOST_BYTES)}. Export it as binary STL, or more coarsely`,
    );
  const bytes = await read(0, size);
  const lines = new TextDecoder(encodingOf(bytes)).decode(bytes).split(/\r\n?|\n/);
  const vertices: number[][] = [];
  const faces: { line: number; corners: number[] }[] = [];
  const damaged = (line: number, fault: string): InputError => new InputError(`${file}, line ${line + 1}: ${fault}`);
  for (let line = 0; line < lines.length; line++) {
    let text = lines[line].replace(/#.*/, '').trim();
    while (text.endsWith('\\')) text = `${text.slice(0, -1)} ${lines[++line] ?? ''}`.trim();
    const [keyword, ...words] = text.split(/\s+/);
    if (keyword === 'v') {
      const vertex = [0, 1, 2].map((axis) => Number(words[axis]?.replace(',', '.')));
      if (!vertex.every(Number.isFinite)) throw damaged(line, 'a vertex needs three numbers');
      vertices.push(vertex);
    } else if (keyword === 'f') {
      if (words.length < 3 || words.length > MOST_CORNERS)
        throw damaged(line, `a face needs from 3 to ${MOST_CORNERS} corners, but has ${words.length}`);
      // A negative number counts back from the latest vertex.
      const numbers = words.map((word) => Number(word.split('/')[0]));
      faces.push({ line, corners: numbers.map((number) => (number < 0 ? vertices.length + number : number - 1)) });
    }
  }
  if (faces.length === 0) throw new InputError(`${file} has no faces. Export it as a mesh of polygons, not as curves`);
  const corners = faces.flatMap(({ line, corners: numbers }) => {
    if (!numbers.every((number) => number in vertices))
      throw damaged(line, `a face names a vertex that is not among the file's ${vertices.length}`);
    return cutFace(numbers.map((number) => vertices[number]));
  });
  const triangles = new Float64Array(3 * corners.length).map((_, i) => corners[Math.floor(i / 3)][i % 3]);
  if (!inspect(triangles).isClosed)
    throw new InputError(
      `${file} is an open surface, not watertight: some edges belong to one face only, so it has no inside. ` +
        'Fill its holes. If they are small, export it as STL, whose inside is guessed',
    );
  return { triangles };
}
