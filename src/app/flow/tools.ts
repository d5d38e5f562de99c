import { cross, range } from 'd3-array';
import type { Overrides } from '../../case/parse';
import type { Case } from '../../case/schema';
import type { Splat } from '../../model/splat';
import type { Solids } from '../../model/domain';
import { centres, placeAt, stride } from '../../model/grid';
import { quantityOf } from '../../model/quantities';
import { cellAlong } from '../../model/regrid';
import { planeAxes } from '../../model/slice';
import { shareOf } from '../../render/plot/axes';
import { byId, onClick } from '../page/dom';
import type { FlowView } from './flow-view';
import { listenForGestures } from './gestures';
import { STROKES, type Stroke, type Surface } from './strokes';

export type Tool = 'look' | keyof typeof STROKES;

const HINTS: Record<Tool, string> = {
  look: '',
  stir: 'Drag through the flow to stir it',
  dye: 'Drag to add dye',
  draw: 'Tap for a disc, draw a line for a wall, or close a loop to fill it',
  move: 'Drag a body to a new place',
  erase: 'Tap a body to take it away',
};

/** A finger may miss a thin body by so many of the page's pixels. */
const REACH = 10;

export interface Hands {
  touch(splats: Splat[]): void;
  /** `quantity` is to be shown then. */
  change(overrides: Overrides, quantity?: string): void;
}

/** What a drag on the picture does. */
export class Tools {
  private tool: Tool = 'look';
  private definition?: Case;
  private solids?: Solids;
  private stroke?: Stroke & { pointer: number };

  constructor(
    private readonly view: FlowView,
    private readonly hands: Hands,
  ) {
    const { canvas } = view;
    for (const tool of Object.keys(HINTS) as Tool[]) onClick(`tool-${tool}`, () => this.choose(tool));
    listenForGestures(
      canvas,
      () => view.steering,
      (event) => this.takes(event),
    );
    canvas.addEventListener('pointerdown', (event) => this.begin(event));
    canvas.addEventListener('pointermove', (event) => {
      if (event.pointerId !== this.stroke?.pointer) return;
      this.stroke.extend(this.pointAt(event));
      view.redraw();
    });
    canvas.addEventListener(
      'pointerup',
      (event) => event.pointerId === this.stroke?.pointer && this.end(this.stroke.finish?.()),
    );
    canvas.addEventListener('pointercancel', () => this.stroke && this.end());
  }

  choose(tool: Tool): void {
    this.tool = tool;
    for (const each of Object.keys(HINTS)) byId(`tool-${each}`).ariaPressed = String(each === tool);
    document.body.dataset.tool = tool;
    byId('tool-hint').textContent = HINTS[tool];
    if (tool === 'dye') this.showDye();
  }

  setCase(definition: Case, solids?: Solids): void {
    [this.definition, this.solids] = [definition, solids];
    const isLinear = definition.equations === 'wave';
    const lacksBodies = Object.keys(definition.bodies ?? {}).length === 0;
    for (const [tool, disabled] of Object.entries({
      dye: isLinear,
      draw: isLinear,
      move: lacksBodies,
      erase: lacksBodies,
    })) {
      byId<HTMLButtonElement>(`tool-${tool}`).disabled = disabled;
      if (disabled && tool === this.tool) this.choose('look');
    }
  }

  /** A sketch stays until the flow shows what has become of it. */
  dropSketch(): void {
    if (this.stroke || !this.view.sketch) return;
    this.view.sketch = undefined;
    this.view.redraw();
  }

  /** Dye goes into the tracer that is in view. A case that has none is given one. */
  private showDye(): void {
    const [{ display }, tracers] = [this.view, Object.keys(this.definition?.tracers ?? {})];
    if (tracers.length === 0) this.hands.change({ 'tracers.dye': 0 }, 'tracer:dye');
    else if (quantityOf(display.quantity).tracer === undefined)
      display.quantity = `tracer:${tracers.includes('dye') ? 'dye' : tracers[0]}`;
  }

  /** With Shift a drag moves the picture, whatever the tool. */
  private takes({ shiftKey }: MouseEvent): boolean {
    return this.tool !== 'look' && !shiftKey && byId('tools').checkVisibility();
  }

  private begin(event: PointerEvent): void {
    // A second finger makes a pinch.
    if (this.stroke) return this.end();
    const isInside = this.view.shareAt(event).every((share) => share >= 0 && share <= 1);
    if (!this.definition || !this.takes(event) || event.button !== 0 || !event.isPrimary || !isInside) return;
    if (this.tool === 'dye') this.showDye();
    const start = this.pointAt(event);
    const stroke = STROKES[this.tool as keyof typeof STROKES](this.surface(start), start);
    if (!stroke) return;
    this.stroke = { ...stroke, pointer: event.pointerId };
    this.view.sketch = (pen) => {
      const { left, top, width, height } = this.view.box;
      pen.save();
      pen.beginPath();
      pen.rect(left, top, width, height);
      pen.clip();
      stroke.sketch?.(pen);
      pen.restore();
    };
    this.view.redraw();
  }

  private end(overrides?: Overrides): void {
    this.stroke = undefined;
    if (overrides) this.hands.change(overrides);
    else this.dropSketch();
  }

  /** It stays within the plot. */
  private pointAt(event: MouseEvent): number[] {
    const [{ grid }, { slice }] = [this.definition!, this.view.display];
    const place = this.view.placeOf(this.view.shareAt(event).map((share) => Math.min(1, Math.max(0, share))));
    return grid.cells.map((_, axis) => place[planeAxes(slice).indexOf(axis)] ?? centres(grid, axis)[slice.layer]);
  }

  /** For a stroke from this `start`. */
  private surface(start: number[]): Surface {
    const [definition, owner, { box, window, display }] = [this.definition!, this.solids?.owner, this.view];
    const { grid, bodies = {}, tracers = {} } = definition;
    const [across, up] = planeAxes(display.slice);
    const pixel = (window.x.highest - window.x.lowest) / box.width;
    const toPage = (point: number[]): [number, number] => [
      box.left + shareOf(window.x, point[across]) * box.width,
      box.top + (1 - shareOf(window.y, point[up])) * box.height,
    ];
    const widthAt = (axis: number): number => {
      const cell = cellAlong(grid, axis, start[axis]);
      return placeAt(grid, axis, cell + 1) - placeAt(grid, axis, cell);
    };
    const ownerAt = (point: number[]): string | undefined =>
      Object.keys(bodies)[
        (owner?.[point.reduce((cell, place, axis) => cell + cellAlong(grid, axis, place) * stride(grid, axis), 0)] ??
          0) - 1
      ];
    const offsets = [0, -0.5, 0.5, -1, 1].map((share) => share * REACH * pixel);
    const tracer = Object.keys(tracers).indexOf(quantityOf(display.quantity).tracer ?? '');
    return {
      definition,
      pixel,
      cell: Math.max(widthAt(across), widthAt(up)),
      toPage,
      bodyAt: (point) =>
        cross(offsets, offsets, (dx, dy) =>
          ownerAt(point.with(across, point[across] + dx).with(up, point[up] + dy)),
        ).find(Boolean),
      outlineOf(body) {
        const [outline, number] = [new Path2D(), Object.keys(bodies).indexOf(body) + 1];
        const first = grid.cells.length === 3 ? display.slice.layer * stride(grid, display.slice.normal) : 0;
        const cornerOf = (i: number, j: number): [number, number] =>
          toPage(grid.cells.map((_, axis) => placeAt(grid, axis, axis === across ? i : j)));
        for (const j of range(grid.cells[up]))
          for (
            let i = 0, cell = first + j * stride(grid, up), step = stride(grid, across);
            i < grid.cells[across];
            i++, cell += step
          ) {
            if (owner![cell] !== number) continue;
            const [[x, y], [toX, toY]] = [cornerOf(i, j), cornerOf(i + 1, j + 1)];
            outline.rect(x, y, toX - x, toY - y);
          }
        return outline;
      },
      tracer: tracer < 0 ? undefined : tracer,
      touch: (splats) => this.hands.touch(splats),
    };
  }
}
