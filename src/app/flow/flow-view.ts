import { isWater } from '../../case/equations';
import type { Case } from '../../case/schema';
import { median } from '../../common/field';
import { formatNumber } from '../../common/format';
import { minus } from '../../common/vector';
import { describePlace } from '../../model/grid';
import type { Corners } from '../../model/regrid';
import { planeAxes } from '../../model/slice';
import { unitOf } from '../../model/unit-names';
import { caption } from '../../render/captions';
import { wholePlane } from '../../render/panels';
import type { Box, Pen } from '../../render/plot/axes';
import type { Panel } from '../../render/plot/figure';
import type { Region } from '../../render/plot/heat-map';
import type { Shared } from '../cases/link';
import { bitmapsIn } from '../engine/bitmaps';
import type { Loaded, Picture, View } from '../engine/protocol';
import { Display } from './display';
import { byId, freshPen, onClick, pageStyle, redrawer } from '../page/dom';
import type { Steering } from './gestures';
import { Orbit } from './orbit';
import { areasFor, drawPanel, NARROW, outlineOf, plotBox, roomIn, wholeOf, type Outline } from '../page/panel';
import { WHOLE, Zoom, type Framing } from './zoom';

/** For the two lines above a plot. */
const HEADROOM = 52;

/** On a phone a channel that is longer than this many widths shows only its upstream end, with the proportions of a `closeUp`. */
const ASPECTS = { longest: 2.2, closeUp: 1.5 };

/** A slice shows so many times the size of the focus. */
const ROUND_FOCUS = 1.6;

/** A picture with its headings. It stays up after a failure, and while its case is changed. */
interface Shown {
  picture: Picture;
  title: string;
  subtitle: string;
}

function upstreamEnd({ grid: { lower, upper }, bodies }: Case): Corners | undefined {
  const [length, width] = minus(upper, lower);
  const isLong = bodies && lower.length === 2 && length > ASPECTS.longest * width;
  return isLong ? { lower, upper: [lower[0] + ASPECTS.closeUp * width, upper[1]] } : undefined;
}

/** The stage: the picture of each member, and the part of the domain that it shows. */
export class FlowView {
  readonly canvas = byId<HTMLCanvasElement>('field');
  readonly display = new Display(() => this.changed());
  readonly redraw = redrawer(this.canvas, () => this.draw());
  /** Draws over the plot what a tool has in hand. */
  sketch?: (pen: Pen) => void;
  private readonly zoom = new Zoom(
    { shareAt: (event) => this.shareAt(event), slack: () => this.slack(), home: () => this.home() },
    () => this.changed(),
  );
  private readonly orbit = new Orbit(() => this.changed());
  private definition?: Case;
  /** What is in view at first: on any screen, or only on a narrow one. */
  private closeUp?: Corners;
  private isCloseAnyway = false;
  private members = 1;
  private shown: Shown[] = [];
  private pointer?: number[];

  constructor(private readonly onChange: () => void) {
    for (const name of ['pointermove', 'pointerdown'] as const)
      this.canvas.addEventListener(name, (event) => this.point(this.shareAt(event)));
    this.canvas.addEventListener('pointerleave', ({ pointerType }) => pointerType !== 'touch' && this.point(undefined));
    onClick('fit', () => this.steering.fit());
    new ResizeObserver(() => this.changed()).observe(this.canvas);
  }

  get steering(): Steering {
    return this.display.volume ? this.orbit : this.zoom;
  }

  get window(): Region {
    return this.zoom.window(wholePlane(this.definition!.grid, this.display.slice));
  }

  /** Of the first member. */
  get box(): Box {
    return this.layout(this.outline)[0].box;
  }

  get view(): View {
    const {
      window,
      display,
      box: { width, height },
    } = this;
    const { quantity, slice, volume, lines, colours } = display;
    return {
      quantity,
      slice,
      window,
      ...colours,
      ...(volume && { volume: { ...volume, camera: this.orbit.camera }, isMoving: this.orbit.isMoving }),
      pixels: [width * devicePixelRatio, height * devicePixelRatio],
      lines: lines && { kind: lines, size: [width, height] },
      pointer: this.pointer && this.placeOf(this.pointer),
      cut: byId<HTMLInputElement>('cut-position').valueAsNumber,
    };
  }

  /** How it looks at its case, for a link. */
  get look(): Omit<Shared, 'text'> {
    const { display, zoom, orbit } = this;
    return {
      quantity: display.quantity,
      display: {
        ...display.settings,
        ...(zoom.isMoved && { zoom: zoom.text }),
        ...(orbit.isMoved && { camera: orbit.text }),
      },
    };
  }

  /** Without a look of its own, the case is seen as the last one was, as far as that suits it. */
  setCase(
    definition: Case,
    members: number,
    { solids, closeUp }: Partial<Loaded>,
    { quantity, display }: Omit<Shared, 'text'> = {},
  ): void {
    const before = this.definition?.grid;
    const { lower, upper } = definition.grid;
    this.definition = definition;
    this.members = members;
    this.display.setCase(definition, solids, quantity, display);
    if (!display && String([before?.lower, before?.upper]) === String([lower, upper])) return;
    // The close-up of a body in 3D leaves room for its span, which a slice need not show.
    this.closeUp = closeUp && lower.length === 3 ? definition.grid.focus : (closeUp ?? upstreamEnd(definition));
    this.isCloseAnyway = closeUp !== undefined;
    const [width, height = width] = minus(upper, lower);
    byId('stage').style.setProperty(
      '--aspect',
      String(this.closeUp || lower.length !== 2 ? ASPECTS.closeUp : median(0.9, width / height, 3)),
    );
    this.zoom.restore(display?.zoom);
    this.orbit.restore(display?.camera);
  }

  clear(): void {
    for (const { picture } of Object.values(this.shown)) bitmapsIn(picture).forEach((bitmap) => bitmap.close());
    this.shown = [];
    byId('readout').textContent = '';
    this.canvas.dataset.shows = '';
    this.redraw();
  }

  /** `label` names the scheme of the member, and `note` what was done to the run by hand. */
  show(member: number, picture: Picture, label?: string, note?: string): void {
    const definition = this.definition!;
    if (this.shown[member]) bitmapsIn(this.shown[member].picture).forEach((bitmap) => bitmap.close());
    const title = [label, picture.panels[0].title].filter(Boolean).join(': ');
    const subtitle = [caption(definition, picture.time, picture.slice), note].filter(Boolean).join('  ·  ');
    this.shown[member] = { picture, title, subtitle };
    if (member === 0) this.display.follow(picture);
    byId('readout').textContent = this.readout();
    this.redraw();
  }

  /** Where an event lies in the plot nearest to it, from 0 to 1 rightwards and upwards. */
  shareAt({ clientX, clientY }: MouseEvent): number[] {
    const frame = this.canvas.getBoundingClientRect();
    const x = clientX - frame.left;
    const y = clientY - frame.top;
    const places = this.layout(this.outline);
    const { box } = places.findLast(({ area }) => x >= area.left && y >= area.top) ?? places[0];
    return [(x - box.left) / box.width, 1 - (y - box.top) / box.height];
  }

  /** Across and up, in the units of the case. */
  placeOf(share: number[]): [number, number] {
    const { x, y } = this.window;
    return [x.lowest + share[0] * (x.highest - x.lowest), y.lowest + share[1] * (y.highest - y.lowest)];
  }

  private get outline(): Outline {
    const { definition, display } = this;
    return !definition || definition.grid.cells.length === 1 ? 'line-plot' : (display.volume?.kind ?? this.window);
  }

  /** The members share the stage as suits the whole plane, so that they keep their places in a zoom. */
  private get areas(): Box[] {
    const { definition, display } = this;
    const whole = wholeOf(this.canvas);
    const isMap = definition && definition.grid.cells.length > 1 && !display.volume;
    return areasFor(this.members, whole, isMap ? wholePlane(definition.grid, display.slice) : this.outline, HEADROOM);
  }

  private slack(): number[] {
    const { definition, display } = this;
    if (!definition || definition.grid.cells.length === 1 || display.volume) return [1, 1];
    const plane = wholePlane(definition.grid, display.slice);
    const room = roomIn(this.areas[0], plane, HEADROOM);
    const pixels = [room.width / (plane.x.highest - plane.x.lowest), room.height / (plane.y.highest - plane.y.lowest)];
    return pixels.map((each) => each / Math.min(...pixels));
  }

  private home(): Framing {
    const { definition, closeUp, display } = this;
    if (!closeUp || !(this.isCloseAnyway || this.canvas.clientWidth < NARROW)) return WHOLE;
    const { lower, upper } = definition!.grid;
    const slack = this.slack();
    const ends = planeAxes(display.slice).map((axis) =>
      [closeUp.lower[axis], closeUp.upper[axis]].map((place) => (place - lower[axis]) / (upper[axis] - lower[axis])),
    );
    return {
      span: Math.min(
        1,
        (lower.length === 3 ? ROUND_FOCUS : 1) * Math.max(...ends.map(([from, to], axis) => (to - from) / slack[axis])),
      ),
      centre: ends.map(([from, to]) => (from + to) / 2),
    };
  }

  private layout(outline: Outline): { area: Box; box: Box }[] {
    return this.areas.map((area) => ({
      area,
      box: plotBox(area, outline, HEADROOM),
    }));
  }

  private readout(): string {
    const definition = this.definition!;
    const found = Object.values(this.shown).flatMap(({ picture }) => picture.pointed ?? []);
    if (!this.pointer || found.length === 0) return '';
    const solid = isWater(definition) ? 'Land or a body' : 'A body';
    const unit = unitOf(this.display.quantity, definition);
    const values = found.map(({ value }) =>
      Number.isNaN(value) ? solid : `${formatNumber(value, 6)}${unit ? ` ${unit}` : ''}`,
    );
    const axes = planeAxes(this.display.slice).slice(0, definition.grid.cells.length);
    const places = axes.map((axis, i) => describePlace(definition.grid, axis, found[0][i === 0 ? 'x' : 'y']));
    return `${values.join(' and ')} at ${places.join(', ')}`;
  }

  private point(share?: number[]): void {
    const inside = !this.display.volume && share?.every((value) => value >= 0 && value <= 1) ? share : undefined;
    if (!inside && !this.pointer) return;
    this.pointer = inside;
    this.onChange();
  }

  private changed(): void {
    byId('fit').hidden = !this.steering.isMoved;
    this.canvas.classList.toggle('zoomed', this.zoom.shares[1] < 1);
    this.redraw();
    this.onChange();
  }

  /** Until the next picture comes, the last one is moved to where the window is now. */
  private inWindow({ picture, title }: Shown): Panel {
    const [panel] = picture.panels;
    const { x, y } = this.window;
    if (panel.kind === 'line-plot') return { ...panel, title, x: { ...panel.x, ...x } };
    if (panel.kind === 'scene' || picture.slice?.normal !== this.display.slice.normal) return { ...panel, title };
    return { ...panel, title, x: { ...panel.x, ...x }, y: { ...panel.y, ...y } };
  }

  private draw(): void {
    const style = pageStyle();
    const pen = freshPen(this.canvas, style);
    this.shown.slice(0, this.members).forEach((shown, member) => {
      const panel = this.inWindow(shown);
      const { area, box } = this.layout(outlineOf(panel))[member];
      drawPanel(pen, style, area, box, panel, shown.subtitle);
      if (member > 0) return;
      this.canvas.dataset.box = [box.left, box.top, box.width, box.height].join();
      this.canvas.dataset.shows = `${panel.title}, ${shown.subtitle}`;
    });
    this.sketch?.(pen);
  }
}
