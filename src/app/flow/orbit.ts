import { FIRST_CAMERA, type Camera } from '../../render/plot/camera';
import { numbersIn, type Steering } from './gestures';

const DEGREES = { aPixel: 0.4, aKey: 15 };
const ZOOMS = { least: 0.5, most: 12 };

/** It counts as moving for so many milliseconds after a turn. */
const SETTLING = 250;

/** The camera of a scene. A drag turns the domain as if the hand held it. */
export class Orbit implements Steering {
  camera = FIRST_CAMERA;
  isMoving = false;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly onChange: () => void) {}

  get isMoved(): boolean {
    return this.camera !== FIRST_CAMERA;
  }

  /** For a link. */
  get text(): string {
    const { azimuth, elevation, zoom } = this.camera;
    return [azimuth, elevation, zoom].map((value) => Number(value.toFixed(2))).join('_');
  }

  restore(text?: string): void {
    const [azimuth, elevation, zoom] = numbersIn(text, 3) ?? [];
    if (zoom === undefined) this.fit();
    else this.move({ azimuth, elevation, zoom });
  }

  drag(from: MouseEvent, to: MouseEvent): void {
    this.turn(DEGREES.aPixel * (to.clientX - from.clientX), DEGREES.aPixel * (from.clientY - to.clientY));
  }

  nudge(across: number, up: number): boolean {
    this.turn(DEGREES.aKey * across, DEGREES.aKey * up);
    return true;
  }

  magnify(factor: number): void {
    this.move({ ...this.camera, zoom: this.camera.zoom * factor });
  }

  fit(): void {
    this.camera = FIRST_CAMERA;
    this.onChange();
  }

  private turn(across: number, up: number): void {
    const { azimuth, elevation, zoom } = this.camera;
    this.move({ azimuth: azimuth - across, elevation: elevation - up, zoom });
  }

  private move({ azimuth, elevation, zoom }: Camera): void {
    this.camera = {
      azimuth: azimuth % 360,
      elevation: Math.max(-90, Math.min(90, elevation)),
      zoom: Math.max(ZOOMS.least, Math.min(ZOOMS.most, zoom)),
    };
    this.isMoving = true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.isMoving = false;
      this.onChange();
    }, SETTLING);
    this.onChange();
  }
}
