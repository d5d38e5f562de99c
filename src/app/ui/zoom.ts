import type { Extent } from '../../common/field';
import type { Box } from '../../render/plot/axes';
import type { Region } from '../../render/plot/heat-map';

const LARGEST_ZOOM = 512;
const PAN_KEYS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

/** The part of the plane in view, moved by wheel, drag, pinch and keys. It never leaves the plane. */
export class Zoom {
  /** Of the plane's size. */
  private span = 1;
  private corner = [0, 0];
  private readonly touches = new Map<number, PointerEvent>();

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly box: () => Box,
    private readonly onChange: () => void,
  ) {
    canvas.addEventListener(
      'wheel',
      (event) => {
        event.preventDefault();
        this.by(Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.002 : 0.05)), this.shareAt(event));
      },
      { passive: false },
    );
    canvas.addEventListener('dblclick', () => this.fit());
    canvas.addEventListener('pointerdown', (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.touches.set(event.pointerId, event);
    });
    canvas.addEventListener('pointermove', (event) => this.drag(event));
    for (const name of ['pointerup', 'pointercancel'] as const)
      canvas.addEventListener(name, (event) => this.touches.delete(event.pointerId));
    canvas.addEventListener('keydown', (event) => {
      if (!(event.key in PAN_KEYS) || !this.isClose) return;
      event.preventDefault();
      this.pan(PAN_KEYS[event.key].map((direction) => direction / 10));
    });
  }

  get isClose(): boolean {
    return this.span < 1;
  }

  window(whole: Region): Region {
    const part = ({ lowest, highest }: Extent, from: number): Extent => ({
      lowest: lowest + from * (highest - lowest),
      highest: lowest + (from + this.span) * (highest - lowest),
    });
    return { x: part(whole.x, this.corner[0]), y: part(whole.y, this.corner[1]) };
  }

  /** Where an event lies in the plot, from 0 to 1 rightwards and upwards. */
  shareAt({ clientX, clientY }: MouseEvent): number[] {
    const [frame, { left, top, width, height }] = [this.canvas.getBoundingClientRect(), this.box()];
    return [(clientX - frame.left - left) / width, 1 - (clientY - frame.top - top) / height];
  }

  by(factor: number, about = [0.5, 0.5]): void {
    const span = Math.min(1, Math.max(1 / LARGEST_ZOOM, this.span / factor));
    const moved = about.map((share) => (share * (this.span - span)) / span);
    this.span = span;
    this.pan(moved);
  }

  fit(): void {
    this.by(0);
  }

  private pan(windows: number[]): void {
    this.corner = this.corner.map((from, axis) =>
      Math.min(1 - this.span, Math.max(0, from + windows[axis] * this.span)),
    );
    this.canvas.classList.toggle('zoomed', this.isClose);
    this.onChange();
  }

  private drag(event: PointerEvent): void {
    const before = this.touches.get(event.pointerId);
    if (!before) return;
    this.touches.set(event.pointerId, event);
    const other = [...this.touches.values()].find((touch) => touch !== event);
    if (other) {
      const apart = (touch: PointerEvent): number =>
        Math.hypot(touch.clientX - other.clientX, touch.clientY - other.clientY) || 1;
      this.by(apart(event) / apart(before), this.shareAt(other));
    } else {
      this.pan(this.shareAt(before).map((share, axis) => share - this.shareAt(event)[axis]));
    }
  }
}
