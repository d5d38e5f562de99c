import { isWater } from '../../case/equations';
import type { Overrides } from '../../case/parse';
import type { Case } from '../../case/schema';
import type { Solids } from '../../model/domain';
import { centres } from '../../model/grid';
import { planeAxes } from '../../model/slice';
import { lengthUnitOf } from '../../model/unit-names';
import { landmarksOf } from '../../render/landmarks';
import type { Edit } from '../cases/edits';
import { CLOUDBURST, RAIN } from '../cases/flood';
import type { Sample } from '../engine/protocol';
import { byId, onClick } from '../page/dom';
import type { FlowView } from './flow-view';
import { listenForGestures } from './gestures';
import { STROKES, type Stroke } from './strokes';
import { DYE, surfaceOf, type Scene, type Touches } from './surface';

export type Tool = 'look' | keyof typeof STROKES;

const HINTS: Record<Tool, string> = {
  look: '',
  stir: 'Drag through the flow to stir it',
  dye: 'Drag to add dye',
  draw: 'Tap for a disc, draw a line for a wall, or close a loop to fill it',
  move: 'Drag a body. While the flow runs, it pushes the fluid',
  erase: 'Tap a body, or a mark on a map, to take it away',
  pour: 'Tap the ground to pour water there',
  levee: 'Draw a line for a levee',
  gauge: 'Tap to place a gauge of the depth',
};

export interface Hands extends Touches {
  /** `quantity` is to be shown then. */
  change(edit: Overrides | Edit, quantity?: string): void;
  /** The same for a change that brings water, after which the flow runs. */
  feed(edit: Overrides | Edit): void;
}

const isRaining = ({ rain, let: constants }: Case): boolean => rain === RAIN && Number(constants?.rainfall) > 0;

/** What a drag on the picture does. */
export class Tools {
  private tool: Tool = 'look';
  private scene?: Scene;
  private stroke?: Stroke & { pointer: number };

  constructor(
    private readonly view: FlowView,
    private readonly hands: Hands,
  ) {
    const { canvas } = view;
    for (const tool of Object.keys(HINTS) as Tool[]) onClick(`tool-${tool}`, () => this.choose(tool));
    onClick('rain', () => this.toggleRain());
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
    canvas.addEventListener('pointercancel', () => this.breakOff());
  }

  choose(tool: Tool): void {
    this.tool = tool;
    for (const each of Object.keys(HINTS)) byId(`tool-${each}`).ariaPressed = String(each === tool);
    document.body.dataset.tool = tool;
    byId('tool-hint').textContent = HINTS[tool];
    if (tool === 'dye') this.showDye();
  }

  setCase(definition: Case, solids?: Solids): void {
    this.scene = { definition, solids, boxes: {} };
    const { equations, bodies = {}, grid, rain } = definition;
    const isMap = isWater(definition) && grid.cells.length === 2;
    const hasBodies = Object.keys(bodies).length > 0;
    const usable = {
      ...{ dye: equations !== 'wave', draw: equations !== 'wave', pour: isMap, levee: isMap, gauge: isMap },
      move: Object.values(bodies).some(({ motion }) => !motion),
      erase: hasBodies || (isMap && landmarksOf(definition).length > 0),
    };
    for (const [tool, isUsable] of Object.entries(usable)) {
      byId<HTMLButtonElement>(`tool-${tool}`).disabled = !isUsable;
      if (!isUsable && tool === this.tool) this.choose('look');
    }
    document.body.dataset.fluid = isMap ? 'map' : 'other';
    // Its rate is in millimetres, and a case may have rain of its own.
    const takesRain = lengthUnitOf(definition) === 'm' && (rain ?? RAIN) === RAIN;
    Object.assign(byId('rain'), { hidden: !takesRain, ariaPressed: String(isRaining(definition)) });
  }

  follow(sample?: Sample): void {
    if (this.scene) this.scene.boxes = sample?.boxes ?? {};
  }

  /** A sketch stays until the flow shows what has become of it. */
  dropSketch(): void {
    if (this.stroke || !this.view.sketch) return;
    this.view.sketch = undefined;
    this.view.redraw();
  }

  private toggleRain(): void {
    if (isRaining(this.scene!.definition)) this.hands.change({ 'let.rainfall': 0 });
    else this.hands.feed({ 'let.rainfall': CLOUDBURST, rain: RAIN });
  }

  /** A case that has no dye is given some. */
  private showDye(): void {
    if (this.scene?.definition.tracers?.[DYE] === undefined)
      this.hands.change({ [`tracers.${DYE}`]: 0 }, `tracer:${DYE}`);
    else this.view.display.quantity = `tracer:${DYE}`;
  }

  /** With Shift a drag moves the picture, whatever the tool. */
  private takes({ shiftKey }: MouseEvent): boolean {
    return this.tool !== 'look' && !shiftKey && byId('tools').checkVisibility();
  }

  private begin(event: PointerEvent): void {
    // A second finger makes a pinch.
    if (this.stroke) return this.breakOff();
    const isInside = this.view.shareAt(event).every((share) => share >= 0 && share <= 1);
    if (!this.scene || !this.takes(event) || event.button !== 0 || !event.isPrimary || !isInside) return;
    if (this.tool === 'dye') this.showDye();
    const start = this.pointAt(event);
    const stroke = STROKES[this.tool as keyof typeof STROKES](
      surfaceOf(this.view, this.scene, this.hands, start),
      start,
    );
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

  private breakOff(): void {
    if (this.stroke) this.end(this.stroke.hasActed?.() ? this.stroke.finish!() : undefined);
  }

  private end(edit?: Edit): void {
    this.stroke = undefined;
    if (!edit) this.dropSketch();
    else if (this.tool === 'pour') this.hands.feed(edit);
    else this.hands.change(edit);
  }

  /** It stays within the plot. */
  private pointAt(event: MouseEvent): number[] {
    const { grid } = this.scene!.definition;
    const { slice } = this.view.display;
    const place = this.view.placeOf(this.view.shareAt(event).map((share) => Math.min(1, Math.max(0, share))));
    return grid.cells.map((_, axis) => place[planeAxes(slice).indexOf(axis)] ?? centres(grid, axis)[slice.layer]);
  }
}
