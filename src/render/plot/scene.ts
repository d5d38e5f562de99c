import { greatest, range } from 'd3-array';
import { formatFinely } from '../../common/format';
import { stroke, write, type Axis, type Box, type Pen, type Style } from './axes';
import { halfSides, lensOf, project, type Camera } from './camera';
import type { ColourScale } from './colours';
import { drawColourBar } from './heat-map';

/** RGBA bytes with the colour times the opacity, row by row from the top; or a picture that the GPU has made. */
export type SceneImage = { pixels: Uint32Array; columns: number } | { picture: ImageBitmap };

/** A picture of a field in three dimensions, in the frame of its domain. */
export interface Scene {
  kind: 'scene';
  title: string;
  axes: Axis[];
  camera: Camera;
  image: SceneImage;
  /** Of a volume. Surfaces have their values in the title. */
  scale?: ColourScale;
}

/** Stretches the image over `box`. A canvas can only replace pixels, so this blends them itself. */
function blend(pen: Pen, box: Box, { pixels, columns }: { pixels: Uint32Array; columns: number }): void {
  const { a: zoom } = pen.getTransform();
  const [left, top, width, height] = [box.left, box.top, box.width, box.height].map((size) => Math.round(size * zoom));
  const image = pen.getImageData(left, top, width, height);
  const bytes = new Uint8Array(pixels.buffer);
  const rows = pixels.length / columns;
  const placeOf = (pixel: number, size: number, count: number): number =>
    Math.max(0, Math.min(count - 1.001, ((pixel + 0.5) / size) * count - 0.5));
  for (let pixel = 0; pixel < width * height; pixel++) {
    const x = placeOf(pixel % width, width, columns);
    const y = placeOf(Math.floor(pixel / width), height, rows);
    const first = 4 * (Math.floor(y) * columns + Math.floor(x));
    const inRow = (at: number): number => bytes[at] + (x % 1) * (bytes[at + 4] - bytes[at]);
    const channel = (c: number): number => (1 - (y % 1)) * inRow(first + c) + (y % 1) * inRow(first + 4 * columns + c);
    const clear = 1 - channel(3) / 255;
    for (let c = 0; c < 3 && clear < 1; c++) image.data[4 * pixel + c] = channel(c) + clear * image.data[4 * pixel + c];
  }
  pen.putImageData(image, left, top);
}

interface Edge {
  axis: number;
  /** On the page, from the lower end. */
  ends: number[][];
  /** How many of its two faces the camera sees from outside: 1 on the outline. */
  facing: number;
}

function edgesOf({ axes, camera }: Scene, { left, top, width, height }: Box): Edge[] {
  const lens = lensOf(camera, width, height);
  const half = halfSides(axes.map(({ lowest, highest }) => highest - lowest));
  return range(12).map((edge) => {
    const axis = edge >> 2;
    const signs = [0, 0, 0].with((axis + 1) % 3, edge & 1 ? 1 : -1).with((axis + 2) % 3, edge & 2 ? 1 : -1);
    const ends = [-1, 1].map((end) => {
      const [x, y] = project(
        lens,
        signs.with(axis, end).map((sign, i) => sign * half[i]),
      );
      return [left + width / 2 + x, top + height / 2 - y];
    });
    return { axis, ends, facing: signs.filter((sign, i) => sign * lens.eye[i] > half[i]).length };
  });
}

/** Each axis is named, with its two ends, on an edge of the outline: the lowest, or for y the leftmost. */
function labelAxes(pen: Pen, style: Style, box: Box, axes: Axis[], edges: Edge[]): void {
  axes.forEach(({ label, lowest, highest }, axis) => {
    const outline = edges.filter((edge) => edge.axis === axis && edge.facing === 1);
    const edge = greatest(outline, ({ ends: [from, to] }) => (axis === 1 ? -from[0] - to[0] : from[1] + to[1]));
    if (!edge) return;
    const [[x, y], [toX, toY]] = edge.ends;
    const length = Math.hypot(toX - x, toY - y);
    const outwards =
      Math.sign((toY - y) * (x - box.left - box.width / 2) - (toX - x) * (y - box.top - box.height / 2)) / length;
    const put = (text: string, share: number, faint: boolean): void =>
      write(
        pen,
        style,
        text.replace(/^-/, '−'),
        x + share * (toX - x) + 18 * outwards * (toY - y),
        y + share * (toY - y) - 13 * outwards * (toX - x),
        { faint, size: faint ? 11 : 13 },
      );
    if (length > 20) put(label, 0.5, false);
    if (length < 90) return;
    put(formatFinely(lowest, (highest - lowest) / 100, 3), 14 / length, true);
    put(formatFinely(highest, (highest - lowest) / 100, 3), 1 - 14 / length, true);
  });
}

export function drawScene(pen: Pen, style: Style, box: Box, scene: Scene): void {
  const { image, axes, scale } = scene;
  const edges = edgesOf(scene, box);
  const drawEdges = (inFront: boolean): void => {
    pen.globalAlpha = inFront ? 0.7 : 0.35;
    for (const {
      ends: [[x, y], [toX, toY]],
      facing,
    } of edges)
      if (facing > 0 === inFront) stroke(pen, style.faint, x, y, toX, toY);
    pen.globalAlpha = 1;
  };
  pen.save();
  pen.beginPath();
  pen.rect(box.left, box.top, box.width, box.height);
  pen.clip();
  drawEdges(false);
  if ('picture' in image) pen.drawImage(image.picture, box.left, box.top, box.width, box.height);
  else blend(pen, box, image);
  drawEdges(true);
  pen.restore();
  if (scene.camera.zoom <= 1) labelAxes(pen, style, box, axes, edges);
  if (scale) drawColourBar(pen, style, { ...box, top: box.top + box.height / 5, height: 0.6 * box.height }, scale);
}
