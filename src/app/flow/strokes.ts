import { range } from 'd3-array';
import type { Overrides } from '../../case/parse';
import type { Case } from '../../case/schema';
import type { Splat } from '../../model/splat';
import { BODY_GREY } from '../../render/plot/colours';
import type { Pen } from '../../render/plot/axes';
import { drawnShape, withBody, withBodyMoved, withoutBodies } from '../cases/drawing';

/** The size of each brush in the page's pixels, and the fewest cells that it spans. */
const BRUSHES = { stir: { pixels: 28, cells: 3 }, dye: { pixels: 12, cells: 1.5 }, draw: { pixels: 14, cells: 2.5 } };

/** The push of a splat for each radius that the hand has moved. One pass then adds about the flow's typical speed. */
const PUSH = 0.6;

/** The slice as a tool meets it. Points have a coordinate for each axis of the grid. */
export interface Surface {
  definition: Case;
  /** In the units of the case. */
  pixel: number;
  cell: number;
  toPage(point: number[]): [number, number];
  /** The name of the body at a point, or close to it. */
  bodyAt(point: number[]): string | undefined;
  /** The cells of a body on the page. */
  outlineOf(body: string): Path2D;
  /** The number of the tracer that takes dye, if there is one yet. */
  tracer?: number;
  touch(splats: Splat[]): void;
}

/** One drag with a tool, from where it began. */
export interface Stroke {
  extend(point: number[]): void;
  sketch?(pen: Pen): void;
  /** What it changes in the case, once the hand is lifted. */
  finish?(): Overrides | undefined;
}

const sizeOf = (brush: keyof typeof BRUSHES, { pixel, cell }: Surface): number =>
  Math.max(BRUSHES[brush].pixels * pixel, BRUSHES[brush].cells * cell);

const between = (from: number[], to: number[]): number[] => to.map((part, axis) => part - from[axis]);

/** It leaves splats along its way, at most half a radius apart. */
function brush(kind: 'stir' | 'dye', surface: Surface, start: number[]): Stroke {
  const [radius, tracer] = [sizeOf(kind, surface), kind === 'dye' ? surface.tracer : undefined];
  let last = start;
  const splatTo = (point: number[]): void => {
    const way = between(last, point);
    const count = Math.max(1, Math.ceil((2 * Math.hypot(...way)) / radius));
    const push = way.map((part) => (kind === 'stir' ? (PUSH * part) / (radius * count) : 0));
    surface.touch(
      range(1, count + 1).map((i) => ({
        centre: last.map((part, axis) => part + (i / count) * way[axis]),
        radius,
        push,
        tracer,
      })),
    );
    last = point;
  };
  if (kind === 'dye') splatTo(start);
  return { extend: (point) => Math.hypot(...between(last, point)) > radius / 5 && splatTo(point) };
}

function draw(surface: Surface, start: number[]): Stroke {
  const [{ definition, pixel, toPage }, width, points] = [surface, sizeOf('draw', surface), [start]];
  return {
    extend: (point) => points.push(point),
    sketch(pen) {
      Object.assign(pen, {
        strokeStyle: BODY_GREY,
        lineWidth: width / pixel,
        lineCap: 'round',
        lineJoin: 'round',
      }).beginPath();
      for (const point of [start, ...points]) pen.lineTo(...toPage(point));
      pen.stroke();
    },
    finish: () => withBody(definition, 'drawn', { distance: drawnShape(definition.grid, points, width) }),
  };
}

function move(surface: Surface, start: number[]): Stroke | undefined {
  const body = surface.bodyAt(start);
  if (body === undefined) return undefined;
  const outline = surface.outlineOf(body);
  let end = start;
  return {
    extend: (point) => (end = point),
    sketch(pen) {
      pen.translate(...(between(surface.toPage(start), surface.toPage(end)) as [number, number]));
      Object.assign(pen, { fillStyle: BODY_GREY, shadowColor: '#000', shadowBlur: 6 }).fill(outline);
    },
    finish: () =>
      Math.hypot(...between(start, end)) > 2 * surface.pixel
        ? withBodyMoved(surface.definition, body, between(start, end))
        : undefined,
  };
}

/** It takes away each body that it passes over. */
function erase(surface: Surface, start: number[]): Stroke {
  const met = new Map<string, Path2D>();
  const extend = (point: number[]): void => {
    const body = surface.bodyAt(point);
    if (body !== undefined && !met.has(body)) met.set(body, surface.outlineOf(body));
  };
  extend(start);
  return {
    extend,
    sketch: (pen) => met.forEach((outline) => Object.assign(pen, { fillStyle: '#e5484d' }).fill(outline)),
    finish: () => (met.size > 0 ? withoutBodies(surface.definition, [...met.keys()]) : undefined),
  };
}

export const STROKES = {
  stir: (surface, start) => brush('stir', surface, start),
  dye: (surface, start) => (surface.tracer === undefined ? undefined : brush('dye', surface, start)),
  draw,
  move,
  erase,
} satisfies Record<string, (surface: Surface, start: number[]) => Stroke | undefined>;
