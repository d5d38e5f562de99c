import { cross, pairs, range } from 'd3-array';
import { isWater } from '../../case/equations';
import type { Case } from '../../case/schema';
import type { Extent } from '../../common/field';
import type { Solids } from '../../model/domain';
import { placeAt, stride } from '../../model/grid';
import { cellAlong } from '../../model/regrid';
import { planeAxes } from '../../model/slice';
import type { Splat } from '../../model/splat';
import { LANDMARK_KEYS, landmarksOf } from '../../render/landmarks';
import { shareOf } from '../../render/plot/axes';
import { distanceToSegment } from '../cases/drawing';
import type { Listing } from '../cases/edits';
import type { FlowView } from './flow-view';

/** A finger may miss a thin body by so many of the page's pixels. */
const REACH = 10;

/** The tracer that takes dye. Any other might act on the flow, as heat does. */
export const DYE = 'dye';

/** An entry of the case that lies under the pointer. */
export interface Found {
  key: Listing;
  name: string;
  /** On the page. */
  outline(): Path2D;
}

/** What a tool can do to the flow at once. */
export interface Touches {
  touch(splats: Splat[]): void;
  /** Draws a body so far from where it was grasped. */
  lead(body: string, shift: number[]): void;
}

/** The slice as a tool meets it. Points have a coordinate for each axis of the grid. */
export interface Surface extends Touches {
  definition: Case;
  /** In the units of the case: a pixel of the page, the shorter side of the plot, and the cell under the pointer. */
  pixel: number;
  side: number;
  cell: number;
  toPage(point: number[]): [number, number];
  /** At a point, or close to it. */
  bodyAt(point: number[]): Found | undefined;
  landmarkAt(point: number[]): Found | undefined;
  /** The number of the dye among the tracers, if there is one yet. */
  tracer?: number;
}

/** Where the bodies of a case are: those at rest in the `solids`, and those that move in their `boxes`. */
export interface Scene {
  definition: Case;
  solids?: Solids;
  boxes: Record<string, Extent[]>;
}

/** For a stroke from this `start`. */
export function surfaceOf(
  { box, window, display }: FlowView,
  { definition, solids, boxes }: Scene,
  touches: Touches,
  start: number[],
): Surface {
  const { grid, bodies = {}, tracers = {} } = definition;
  const [across, up] = planeAxes(display.slice);
  const names = Object.keys(bodies);
  const pixel = (window.x.highest - window.x.lowest) / box.width;
  const toPage = (point: number[]): [number, number] => [
    box.left + shareOf(window.x, point[across]) * box.width,
    box.top + (1 - shareOf(window.y, point[up])) * box.height,
  ];
  const widthAt = (axis: number): number => {
    const cell = cellAlong(grid, axis, start[axis]);
    return placeAt(grid, axis, cell + 1) - placeAt(grid, axis, cell);
  };
  const ownerAt = (point: number[]): string | undefined => {
    const cell = point.reduce((sum, place, axis) => sum + cellAlong(grid, axis, place) * stride(grid, axis), 0);
    const holds = (name: string): boolean =>
      boxes[name]?.every(({ lowest, highest }, axis) => point[axis] >= lowest && point[axis] <= highest);
    return names[(solids?.owner[cell] ?? 0) - 1] ?? names.find(holds);
  };
  const outlineOf = (body: string): Path2D => {
    const outline = new Path2D();
    const number = names.indexOf(body) + 1;
    const addBox = (from: number[], to: number[]): void => {
      const [x, y] = toPage(from);
      const [toX, toY] = toPage(to);
      outline.rect(x, y, toX - x, toY - y);
    };
    if (boxes[body])
      addBox(
        boxes[body].map(({ lowest }) => lowest),
        boxes[body].map(({ highest }) => highest),
      );
    const first = grid.cells.length === 3 ? display.slice.layer * stride(grid, display.slice.normal) : 0;
    const cornerOf = (i: number, j: number): number[] =>
      grid.cells.map((_, axis) => placeAt(grid, axis, axis === across ? i : j));
    const [right, above] = [across, up].map((axis) => stride(grid, axis));
    for (const j of range(grid.cells[up]))
      for (let i = 0; i < grid.cells[across]; i++)
        if (solids?.owner[first + i * right + j * above] === number) addBox(cornerOf(i, j), cornerOf(i + 1, j + 1));
    return outline;
  };
  const offsets = [0, -0.5, 0.5, -1, 1].map((share) => share * REACH * pixel);
  const tracer = Object.keys(tracers).indexOf(DYE);
  return {
    ...{ definition, pixel, toPage, touch: touches.touch, lead: touches.lead },
    side: pixel * Math.min(box.width, box.height),
    cell: Math.max(widthAt(across), widthAt(up)),
    tracer: tracer < 0 ? undefined : tracer,
    bodyAt(point) {
      const near = cross(offsets, offsets, (dx, dy) => point.with(across, point[across] + dx).with(up, point[up] + dy));
      const name = near.map(ownerAt).find(Boolean);
      return name === undefined ? undefined : { key: 'bodies', name, outline: () => outlineOf(name) };
    },
    landmarkAt(point) {
      const found = (isWater(definition) ? landmarksOf(definition) : []).find(({ points }) =>
        pairs([points[0], ...points]).some(([from, to]) => distanceToSegment(point, from, to) < REACH * pixel),
      );
      const outline = new Path2D();
      outline.arc(...toPage(point), REACH, 0, 2 * Math.PI);
      return found && { key: LANDMARK_KEYS[found.kind], name: found.label, outline: () => outline };
    },
  };
}
