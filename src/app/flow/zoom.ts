import type { Extent } from '../../common/field';
import type { Region } from '../../render/plot/heat-map';
import { numbersIn, type Steering } from './gestures';

const LARGEST_ZOOM = 512;

/** The part of the plane in view. It never leaves the plane. */
export class Zoom implements Steering {
  /** Of the plane's size. */
  private span = 1;
  private corner = [0, 0];

  /** `shareAt` says where an event lies in the plot, from 0 to 1 rightwards and upwards. */
  constructor(
    private readonly shareAt: (event: MouseEvent) => number[],
    private readonly onChange: () => void,
  ) {}

  get isMoved(): boolean {
    return this.span < 1;
  }

  /** For a link. */
  get text(): string {
    return [this.span, ...this.corner].map((value) => Number(value.toFixed(5))).join('_');
  }

  restore(text?: string): void {
    const [span, ...corner] = numbersIn(text, 3) ?? [1, 0, 0];
    [this.span, this.corner] = [span, corner];
    this.magnify(1);
  }

  window(whole: Region): Region {
    const part = ({ lowest, highest }: Extent, from: number): Extent => ({
      lowest: lowest + from * (highest - lowest),
      highest: lowest + (from + this.span) * (highest - lowest),
    });
    return { x: part(whole.x, this.corner[0]), y: part(whole.y, this.corner[1]) };
  }

  magnify(factor: number, about?: MouseEvent): void {
    const span = Math.min(1, Math.max(1 / LARGEST_ZOOM, this.span / factor));
    const moved = (about ? this.shareAt(about) : [0.5, 0.5]).map((share) => (share * (this.span - span)) / span);
    this.span = span;
    this.pan(moved);
  }

  drag(from: MouseEvent, to: MouseEvent): void {
    this.pan(this.shareAt(from).map((share, axis) => share - this.shareAt(to)[axis]));
  }

  nudge(across: number, up: number): boolean {
    this.pan([across / 10, up / 10]);
    return this.isMoved;
  }

  fit(): void {
    this.magnify(0);
  }

  private pan(windows: number[]): void {
    this.corner = this.corner.map((from, axis) =>
      Math.min(1 - this.span, Math.max(0, from + windows[axis] * this.span)),
    );
    this.onChange();
  }
}
