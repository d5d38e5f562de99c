import { range, sum } from 'd3-array';
import { zlibSync } from 'fflate';
import type { Field } from '../../common/field';
import { isStretched, spacing, type Grid } from '../../model/grid';
import { evenGridOver, nearestOn } from '../../model/regrid';
import type { CoordinateSystem } from '../../model/terrain';
import { geoKeysOf } from './coordinate-system';
import { KEY_TAGS } from './geo-keys';

const NO_DATA = -9999;

const HEADER_BYTES = 8;
const ENTRY_BYTES = 12;
const CELLS_PER_STRIP = 2 ** 16;

type Tag = [number: number, values: Uint8Array | Uint16Array | Uint32Array | Float64Array];

/** TIFF's types for text, and for numbers of 2, 4 and 8 bytes. */
const TYPES: Record<number, number> = { 1: 2, 2: 3, 4: 4, 8: 12 };

const text = (letters: string): Uint8Array => new TextEncoder().encode(`${letters}\0`);
const shorts = (...values: number[]): Uint16Array => Uint16Array.from(values);
const longs = (...values: number[]): Uint32Array => Uint32Array.from(values);
const doubles = (...values: number[]): Float64Array => Float64Array.from(values);

/** It comes first in the file, where no other program would put it, and so tells our files from copies of them. */
const signatureOf = (fileName: string): Uint8Array => text(`allmach ${fileName}`);

/** Whether a file that starts so was written by `geoTiffPieces`, under this name. */
export function isOwnGeoTiff(start: Uint8Array, fileName: string): boolean {
  return signatureOf(fileName).every((byte, i) => byte === start[HEADER_BYTES + i]);
}

/** So many rows from the row `top` southwards, deflated. */
function stripOf(values: Field, columns: number, top: number, count: number): Uint8Array {
  const strip = new Float32Array(count * columns);
  for (let row = 0; row < count; row++)
    strip.set(values.subarray((top - row) * columns, (top - row + 1) * columns), row * columns);
  return zlibSync(new Uint8Array(strip.map((value) => (Number.isFinite(value) ? value : NO_DATA)).buffer));
}

function keyTags(crs: CoordinateSystem = {}): Tag[] {
  const { directory, doubles: numbers, ascii } = geoKeysOf(crs) ?? {};
  const tags: Tag[] = [];
  if (directory) tags.push([KEY_TAGS.directory, shorts(...directory)]);
  if (numbers?.length) tags.push([KEY_TAGS.doubles, doubles(...numbers)]);
  if (ascii) tags.push([KEY_TAGS.ascii, text(ascii.replace(/\0+$/, ''))]);
  return tags;
}

/** The header, the values that are too long for the directory, and the directory. Its length depends only on the tags' sizes. */
function headOf(tags: Tag[]): Uint8Array {
  const roomFor = ([, { byteLength }]: Tag): number => (byteLength > 4 ? byteLength + (byteLength % 2) : 0);
  const directory = HEADER_BYTES + sum(tags, roomFor);
  const head = new Uint8Array(directory + 2 + ENTRY_BYTES * tags.length + 4);
  const view = new DataView(head.buffer);
  head.set([0x49, 0x49, 42, 0]);
  view.setUint32(4, directory, true);
  view.setUint16(directory, tags.length, true);
  let place = HEADER_BYTES;
  tags.forEach((tag, i) => {
    const [number, values] = tag;
    const entry = directory + 2 + ENTRY_BYTES * i;
    view.setUint16(entry, number, true);
    view.setUint16(entry + 2, TYPES[values.BYTES_PER_ELEMENT], true);
    view.setUint32(entry + 4, values.length, true);
    if (roomFor(tag) > 0) view.setUint32(entry + 8, place, true);
    head.set(new Uint8Array(values.buffer), roomFor(tag) > 0 ? place : entry + 8);
    place += roomFor(tag);
  });
  return head;
}

/** A field of a 2D grid as a GeoTIFF of 32-bit floats, with north up. NaN is no data. A wide cell of a stretched grid fills many pixels. */
export function geoTiffPieces(given: Grid, field: Field, fileName: string, crs?: CoordinateSystem): Uint8Array[] {
  const grid = isStretched(given) ? evenGridOver(given) : given;
  const values = grid === given ? field : nearestOn(given, field, grid);
  const [columns, rows] = grid.cells;
  const stripRows = Math.min(rows, Math.ceil(CELLS_PER_STRIP / columns));
  const strips = range(rows, 0, -stripRows).map((left) =>
    stripOf(values, columns, left - 1, Math.min(left, stripRows)),
  );
  const offsets = new Uint32Array(strips.length);
  const tags: Tag[] = [
    [256, longs(columns)],
    [257, longs(rows)],
    [258, shorts(32)], // bits a sample
    [259, shorts(8)], // deflated
    [262, shorts(1)], // black is zero
    [269, signatureOf(fileName)], // the document's name
    [273, offsets],
    [277, shorts(1)], // samples a pixel
    [278, longs(stripRows)],
    [279, Uint32Array.from(strips, ({ length }) => length)],
    [339, shorts(3)], // floating point
    [33550, doubles(...spacing(grid), 0)],
    [33922, doubles(0, 0, 0, grid.lower[0], grid.upper[1], 0)], // the first pixel's corner
    ...keyTags(crs),
    [42113, text(String(NO_DATA))],
  ];
  offsets[0] = headOf(tags).length;
  for (let i = 1; i < strips.length; i++) offsets[i] = offsets[i - 1] + strips[i - 1].length;
  return [headOf(tags), ...strips];
}
