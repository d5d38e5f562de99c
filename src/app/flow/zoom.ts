import { median, type Extent } from '../../common/field';
import type { Region } from '../../render/plot/heat-map';
import { numbersIn, type Steering } from './gestures';

const LARGEST_ZOOM = 512;

/** In shares of the plane. At a `span` of 1 all of it just fits the stage. */
export interface Framing {
  span: number;
  centre: number[];
}

export const WHOLE: Framing = { span: 1, centre: [0.5, 0.5] };

export interface Stage {
  /** Where an event lies in the plot, from 0 to 1 rightwards and upwards. */
  shareAt(event: MouseEvent): number[];
  /** Along each axis, the room for a plot over what the whole plane takes of it. */
  slack(): number[];
  /** What is in view until the user moves it. */
  home(): Framing;
}

/** The part of the plane in view. It never leaves the plane, and grows into the stage's spare room as it closes in. */
export class Zoom implements Steering {
  private chosen?: Framing;

  constructor(
    private readonly stage: Stage,
    private readonly onChange: () => void,
  ) {}

  get isMoved(): boolean {
    return this.chosen !== undefined;
  }

  /** Of the plane along each axis. */
  get shares(): number[] {
    return this.sharesAt(this.framing.span);
  }

  /** For a link: the span, and its lower corner. */
  get text(): string {
    const { span, centre } = this.framing;
    return [span, ...centre.map((middle) => middle - span / 2)].map((value) => Number(value.toFixed(5))).join('_');
  }

  restore(text?: string): void {
    const [span, ...corner] = numbersIn(text, 3) ?? [];
    this.chosen = span
      ? { span: median(1 / LARGEST_ZOOM, span, 1), centre: corner.map((from) => from + span / 2) }
      : undefined;
    this.onChange();
  }

  window(whole: Region): Region {
    const { centre } = this.framing;
    const { shares } = this;
    const part = ({ lowest, highest }: Extent, axis: number): Extent => ({
      lowest: lowest + (centre[axis] - shares[axis] / 2) * (highest - lowest),
      highest: highest - (1 - centre[axis] - shares[axis] / 2) * (highest - lowest),
    });
    return { x: part(whole.x, 0), y: part(whole.y, 1) };
  }

  magnify(factor: number, about?: MouseEvent): void {
    const { span: before, centre } = this.framing;
    const { shares } = this;
    const span = median(1 / LARGEST_ZOOM, before / factor, 1);
    const offsets = (about ? this.stage.shareAt(about) : [0.5, 0.5]).map((share, axis) => (share - 0.5) * shares[axis]);
    this.choose({ span, centre: centre.map((middle, axis) => middle + offsets[axis] * (1 - span / before)) });
  }

  drag(from: MouseEvent, to: MouseEvent): void {
    this.pan(this.stage.shareAt(from).map((share, axis) => share - this.stage.shareAt(to)[axis]));
  }

  nudge(across: number, up: number): boolean {
    this.pan([across / 10, up / 10]);
    return this.framing.span < 1;
  }

  fit(): void {
    this.restore();
  }

  private get framing(): Framing {
    const { span, centre } = this.chosen ?? this.stage.home();
    return { span, centre: this.sharesAt(span).map((share, axis) => median(share / 2, centre[axis], 1 - share / 2)) };
  }

  private sharesAt(span: number): number[] {
    return this.stage.slack().map((slack) => Math.min(1, span * slack));
  }

  private pan(windows: number[]): void {
    const { span, centre } = this.framing;
    const { shares } = this;
    this.choose({ span, centre: centre.map((middle, axis) => middle + windows[axis] * shares[axis]) });
  }

  private choose(framing: Framing): void {
    this.chosen = framing.span === 1 && this.stage.home().span === 1 ? undefined : framing;
    this.onChange();
  }
}
