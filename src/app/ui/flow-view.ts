import { isWater } from '../../case/equations';
import { outline } from '../../case/problem';
import type { Case } from '../../case/schema';
import { formatNumber } from '../../common/format';
import { AXIS_NAMES } from '../../model/grid';
import { quantityNames, quantityOf, type QuantityName } from '../../model/quantities';
import { middleSlice, planeAxes, type Slice } from '../../model/slice';
import { caption, wholePlane } from '../../render/pictures';
import type { Box } from '../../render/plot/axes';
import type { ColourScale } from '../../render/plot/colours';
import type { Picture, View } from '../engine/protocol';
import { byId, fillSelect, freshPen, onClick, pageStyle, redrawer } from './dom';
import { drawPanel, plotBox } from './panel';
import { Zoom } from './zoom';

const ARROW_GAP = 26;

/** The picture of the field, and the controls that choose what it shows. */
export class FlowView {
  readonly canvas = byId<HTMLCanvasElement>('field');
  readonly zoom = new Zoom(
    this.canvas,
    () => this.box(),
    () => this.changed(),
  );
  private readonly quantity = byId<HTMLSelectElement>('quantity');
  private readonly normal = byId<HTMLSelectElement>('normal');
  private readonly layer = byId<HTMLInputElement>('layer');
  private readonly redraw = redrawer(this.canvas, () => this.draw());
  private definition?: Case;
  /** With what it was taken of: it stays up while another case loads, and after a failure. */
  private shown?: { picture: Picture; subtitle: string; current: boolean };
  private pointer?: number[];
  private heldScale?: ColourScale;

  constructor(private readonly onChange: () => void) {
    const hold = byId<HTMLInputElement>('hold-scale');
    hold.addEventListener('change', () => {
      const panel = this.shown?.picture.panels[0];
      this.heldScale = hold.checked && panel?.kind === 'heat-map' ? panel.scale : undefined;
      this.changed();
    });
    this.quantity.addEventListener('change', () => this.release());
    this.normal.addEventListener('change', () => this.centreSlice());
    for (const id of ['layer', 'arrows', 'cut-position']) byId(id).addEventListener('input', () => this.changed());
    for (const name of ['pointermove', 'pointerdown'] as const)
      this.canvas.addEventListener(name, (event) => this.point(this.zoom.shareAt(event)));
    this.canvas.addEventListener('pointerleave', ({ pointerType }) => pointerType !== 'touch' && this.point(undefined));
    onClick('fit', () => this.zoom.fit());
    new ResizeObserver(() => this.changed()).observe(this.canvas);
  }

  get view(): View {
    const { grid } = this.definition!;
    const window = this.zoom.window(wholePlane(grid, this.slice));
    const { width, height } = this.box();
    const within = (axis: 'x' | 'y', share: number): number =>
      window[axis].lowest + share * (window[axis].highest - window[axis].lowest);
    return {
      quantity: this.quantity.value as QuantityName,
      slice: this.slice,
      window,
      pixels: [width * devicePixelRatio, height * devicePixelRatio],
      arrows: byId<HTMLInputElement>('arrows').checked
        ? [Math.ceil(width / ARROW_GAP), Math.ceil(height / ARROW_GAP)]
        : undefined,
      pointer: this.pointer && [within('x', this.pointer[0]), within('y', this.pointer[1])],
      heldScale: this.heldScale,
      cut: byId<HTMLInputElement>('cut-position').valueAsNumber,
    };
  }

  /** Keeps the view as far as it suits the new case. */
  setCase(definition: Case, quantity = this.quantity.value): void {
    const [before, { grid }] = [this.definition?.grid, definition];
    this.definition = definition;
    if (this.shown) this.shown.current = false;
    const names = quantityNames(outline(definition));
    const options = names.map((name): [string, string] => [name, quantityOf(name).name]);
    const chosen = names.find((name) => name === quantity) ?? (isWater(definition) ? 'surface' : 'densityDeviation');
    if (chosen !== this.quantity.value) this.release();
    fillSelect(this.quantity, options, chosen);
    document.body.dataset.dimensions = String(grid.cells.length);
    byId('slicer').hidden = grid.cells.length < 3;
    if (String(before?.cells) !== String(grid.cells)) this.centreSlice();
    if (String([before?.lower, before?.upper]) !== String([grid.lower, grid.upper])) this.zoom.fit();
  }

  nextQuantity(): void {
    this.quantity.selectedIndex = (this.quantity.selectedIndex + 1) % this.quantity.length;
    this.release();
  }

  show(picture: Picture): void {
    const old = this.shown?.picture.panels[0];
    if (old?.kind === 'heat-map' && 'picture' in old.raster) old.raster.picture.close();
    this.shown = { picture, subtitle: caption(this.definition!, picture.time, this.slice), current: true };
    const { pointed } = picture;
    const axes = planeAxes(this.slice).slice(0, this.definition!.grid.cells.length);
    const place =
      pointed && axes.map((axis, i) => `${AXIS_NAMES[axis]} = ${formatNumber(i === 0 ? pointed.x : pointed.y)}`);
    byId('readout').textContent =
      pointed && this.pointer
        ? `${Number.isNaN(pointed.value) ? (isWater(this.definition!) ? 'Land or a body' : 'A body') : formatNumber(pointed.value, 6)} at ${place!.join(', ')}`
        : '';
    this.redraw();
  }

  private get slice(): Slice {
    const { grid } = this.definition!;
    return grid.cells.length === 3
      ? { normal: Number(this.normal.value), layer: this.layer.valueAsNumber }
      : middleSlice(grid);
  }

  private box(): Box {
    const panel = this.shown?.picture.panels[0];
    const planned =
      this.definition && this.definition.grid.cells.length > 1
        ? wholePlane(this.definition.grid, this.slice)
        : undefined;
    return plotBox(
      this.canvas,
      panel && this.shown?.current ? (panel.kind === 'heat-map' ? panel : undefined) : planned,
      52,
    );
  }

  private centreSlice(): void {
    const { grid } = this.definition!;
    const { normal, layer } = middleSlice(grid, Number(this.normal.value));
    Object.assign(this.layer, { max: (grid.cells[normal] ?? 1) - 1, value: layer });
    if (this.shown) this.shown.current = false;
    this.changed();
  }

  private release(): void {
    byId<HTMLInputElement>('hold-scale').checked = false;
    this.heldScale = undefined;
    this.changed();
  }

  private point(share?: number[]): void {
    const inside = share?.every((value) => value >= 0 && value <= 1) ? share : undefined;
    if (!inside && !this.pointer) return;
    this.pointer = inside;
    this.onChange();
  }

  private changed(): void {
    byId('fit').hidden = !this.zoom.isClose;
    this.redraw();
    this.onChange();
  }

  /** Until the next picture comes, the last one is moved to where the window is now. */
  private draw(): void {
    const style = pageStyle();
    const pen = freshPen(this.canvas, style);
    if (!this.shown) return;
    const { picture, subtitle, current } = this.shown;
    let [panel] = picture.panels;
    if (current) {
      const { x, y } = this.view.window;
      panel = { ...panel, x: { ...panel.x, ...x } };
      if (panel.kind === 'heat-map') panel.y = { ...panel.y, ...y };
    }
    const box = plotBox(this.canvas, panel.kind === 'heat-map' ? panel : undefined, 52);
    drawPanel(pen, style, box, panel, subtitle);
    this.canvas.dataset.box = [box.left, box.top, box.width, box.height].join();
    this.canvas.dataset.shows = `${panel.title}, ${subtitle}`;
  }
}
