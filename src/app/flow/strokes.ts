import { groups, range } from 'd3-array';
import { isWater } from '../../case/equations';
import { mayHaveTerrain } from '../../case/ground';
import type { Pen } from '../../render/plot/axes';
import { BODY_GREY } from '../../render/plot/colours';
import { LANDMARK_COLOURS } from '../../render/plot/landmarks';
import { cornersOf, drawnShape, rounded } from '../cases/drawing';
import { together, withBodyMoved, withEntry, withoutEntries, type Edit } from '../cases/edits';
import { withLevee, withSpring } from '../cases/flood';
import type { Found, Surface } from './surface';

/** The size of each brush in the page's pixels, but at most this share of the plot's shorter side; and the fewest cells that it spans. */
const BRUSHES = {
  stir: { pixels: 28, share: 0.1, cells: 3 },
  dye: { pixels: 12, share: 0.05, cells: 1.5 },
  draw: { pixels: 14, share: 0.04, cells: 2.5 },
};

/** The push of a splat for each radius that the hand has moved. One pass then adds about the flow's typical speed. */
const PUSH = 0.6;

/** One drag with a tool, from where it began. */
export interface Stroke {
  extend(point: number[]): void;
  sketch?(pen: Pen): void;
  /** What it changes in the case, once the hand is lifted. */
  finish?(): Edit | undefined;
  /** Whether it acts on the flow as it goes, and so must be finished even if it is broken off. */
  hasActed?(): boolean;
}

const sizeOf = (brush: keyof typeof BRUSHES, { pixel, side, cell }: Surface): number =>
  Math.max(Math.min(BRUSHES[brush].pixels * pixel, BRUSHES[brush].share * side), BRUSHES[brush].cells * cell);

const roundedPoint = ({ definition: { grid } }: Surface, point: number[]): number[] =>
  point.map((place, axis) => Math.min(grid.upper[axis], Math.max(grid.lower[axis], rounded(grid, place))));

const between = (from: number[], to: number[]): number[] => to.map((part, axis) => part - from[axis]);

/** It leaves splats along its way, at most half a radius apart. */
function brush(kind: 'stir' | 'dye', surface: Surface, start: number[]): Stroke {
  const radius = sizeOf(kind, surface);
  const tracer = kind === 'dye' ? surface.tracer : undefined;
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

/** A line of this `width` in the page's pixels, of whose points `finish` makes something. */
function line(
  { toPage }: Surface,
  start: number[],
  colour: string,
  width: number,
  finish: (points: number[][]) => Edit | undefined,
): Stroke {
  const points = [start];
  return {
    extend: (point) => points.push(point),
    sketch(pen) {
      Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineCap: 'round', lineJoin: 'round' }).beginPath();
      for (const point of [start, ...points]) pen.lineTo(...toPage(point));
      pen.stroke();
    },
    finish: () => finish(points),
  };
}

function draw(surface: Surface, start: number[]): Stroke {
  const { definition, pixel } = surface;
  const width = sizeOf('draw', surface);
  return line(surface, start, BODY_GREY, width / pixel, (points) =>
    withEntry(definition, 'bodies', 'drawn', { distance: drawnShape(definition.grid, points, width) }),
  );
}

function levee(surface: Surface, start: number[]): Stroke {
  return line(surface, start, LANDMARK_COLOURS.levee, 3, (points) => {
    const along = cornersOf(points, 4 * surface.cell).map((point) => roundedPoint(surface, point));
    const isLong = along.some((point) => Math.hypot(...between(start, point)) > surface.cell);
    return isLong ? withLevee(surface.definition, along) : undefined;
  });
}

/** It marks the point where it begins. */
function dot(surface: Surface, start: number[], colour: string, edit: Edit): Stroke {
  return { ...line(surface, start, colour, 8, () => edit), extend: () => {} };
}

/** A body on springs springs back. One with a motion of its own keeps to that. */
function move(surface: Surface, start: number[]): Stroke | undefined {
  const { definition } = surface;
  const found = surface.bodyAt(start);
  const keys = found && definition.bodies![found.name];
  if (!found || keys!.motion) return undefined;
  const canPush = !keys!.velocity && !isWater(definition) && !mayHaveTerrain(definition);
  const outline = keys!.spring ? undefined : found.outline();
  let end = start;
  let hasMoved = false;
  const shift = (): number[] => between(start, end).map((length) => rounded(definition.grid, length));
  return {
    extend(point) {
      end = point;
      hasMoved ||= Math.hypot(...between(start, end)) > 2 * surface.pixel;
      if (hasMoved && canPush) surface.lead(found.name, shift());
    },
    sketch(pen) {
      if (!outline) return;
      pen.translate(...(between(surface.toPage(start), surface.toPage(end)) as [number, number]));
      Object.assign(pen, { fillStyle: BODY_GREY, globalAlpha: 0.6, shadowColor: '#000', shadowBlur: 6 }).fill(outline);
    },
    hasActed: () => hasMoved && canPush,
    finish: () => (!hasMoved ? undefined : keys!.spring ? together() : withBodyMoved(found.name, shift())),
  };
}

/** It takes away each body and each landmark that it passes over. */
function erase(surface: Surface, start: number[]): Stroke {
  const met = new Map<string, Found & { path: Path2D }>();
  const extend = (point: number[]): void => {
    const found = surface.landmarkAt(point) ?? surface.bodyAt(point);
    const id = `${found?.key}.${found?.name}`;
    if (found && !met.has(id)) met.set(id, { ...found, path: found.outline() });
  };
  extend(start);
  return {
    extend,
    sketch: (pen) => met.forEach(({ path }) => Object.assign(pen, { fillStyle: '#e5484d' }).fill(path)),
    finish() {
      const edits = groups(met.values(), ({ key }) => key).map(([key, all]) =>
        withoutEntries(
          key,
          all.map(({ name }) => name),
        ),
      );
      return edits.length > 0 ? together(...edits) : undefined;
    },
  };
}

export const STROKES = {
  stir: (surface, start) => brush('stir', surface, start),
  dye: (surface, start) => (surface.tracer === undefined ? undefined : brush('dye', surface, start)),
  draw,
  move,
  erase,
  pour: (surface, start) =>
    dot(surface, start, LANDMARK_COLOURS.spring, withSpring(surface.definition, roundedPoint(surface, start))),
  levee,
  gauge: (surface, start) =>
    dot(
      surface,
      start,
      LANDMARK_COLOURS.gauge,
      withEntry(surface.definition, 'probes', 'gauge', roundedPoint(surface, start)),
    ),
} satisfies Record<string, (surface: Surface, start: number[]) => Stroke | undefined>;
