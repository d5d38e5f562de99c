import type { Calibration } from '../../case/calibration';
import type { Extent } from '../../common/field';
import { memoised } from '../../common/memoised';
import type { ScaledWgsl } from '../../expression/scaled-wgsl';
import { describeDevice } from '../../gpu/device/adapter';
import type { Later } from '../../gpu/device/queue';
import { encodeStructs, structOf } from '../../gpu/device/struct';
import { EXTREMES_BYTES, type Dispatch } from '../../gpu/device/workspace';
import { writeQuantity } from '../../gpu/view/quantities';
import type { GpuSolver } from '../../gpu/solver';
import type { Diagnostics } from '../../model/diagnostics';
import { cellCount, cellsUpTo, type Grid } from '../../model/grid';
import type { Model } from '../../model/model';
import { quantityOf, type QuantityName } from '../../model/quantities';
import { middleSlice, planeAxes, planeSize } from '../../model/slice';
import { hiddenDepth, liesOnGround } from '../../render/ground';
import { BODY_COLOUR, COLOUR_MAPS, COLOUR_STEPS, type ColourScale } from '../../render/plot/colours';
import { fogDepth, raysOf, SHADING } from '../../render/volume/rays';
import { toBitmap, type Painted } from './gpu-canvas';
import { groundPicture } from './ground-picture';
import type { Observer, Reading, Values } from './observer';
import { MOST_PROBES } from './picture';
import type { View } from './protocol';

const LARGEST_PICTURE = 2048;
const CELLS_EACH = 16;

/** As RGBA bytes. */
const CLEAR = 0;

/** Stands for the value of a solid cell on the GPU, where NaN is not to be relied on. */
const IN_BODY = 2 ** 127;

/** What the kernels need of a view. With any `volume` they take the whole grid. */
type Subject = Pick<View, 'quantity' | 'slice' | 'smooth'> & { volume?: unknown };

/** Undoes `ordered_bits` of shaders/view/plane.wgsl. */
function fromOrderedBits(bits: number): number {
  return new Float32Array(Uint32Array.of(bits >= 2 ** 31 ? bits - 2 ** 31 : ~bits).buffer)[0];
}

/** The ends of a range in the terms of a kernel. */
function inKernel({ lowest, highest }: Extent, { offset, factor }: ScaledWgsl): number[] {
  return [lowest, highest].map((end) => Math.min(1e30, Math.max(-1e30, (end - offset) / factor)));
}

/** The buffer `borders` of shaders/view/paint.wgsl, for a picture of this `size`. */
function bordersOf(grid: Grid, { window, slice }: View, size: number[]): Float32Array<ArrayBuffer> {
  return new Float32Array(2 * (Math.max(...size) + 1)).map((_, i) => {
    const { lowest, highest } = i % 2 ? window.y : window.x;
    const share = (i >> 1) / size[i % 2];
    return cellsUpTo(grid, planeAxes(slice)[i % 2], lowest + share * (highest - lowest));
  });
}

/** A `quantity` that is drawn as a body is, where the water is no deeper than a film. */
function onWater(quantity: ScaledWgsl, depth: ScaledWgsl, film: number): string {
  const named = ({ wgsl }: ScaledWgsl, name: string): string => wgsl.replace('fn quantity(', `fn ${name}(`);
  const least = ((film - depth.offset) / depth.factor).toExponential();
  return `${named(quantity, 'wet_quantity')}${named(depth, 'water_depth')}
fn quantity(site: Site) -> f32 {
  return select(IN_BODY, wet_quantity(site), water_depth(site) > ${least}f);
}
`;
}

/** Draws straight from the solver's buffers. Only the colour range and a few probed cells come back to the host. */
export class GpuObserver implements Observer {
  readonly isFast: boolean;
  private readonly buffers: Record<
    'view' | 'rays' | 'plane' | 'extremes' | 'probes' | 'taps' | 'colours' | 'borders' | 'pixels',
    GPUBuffer
  >;
  private readonly structs = { view: structOf('view/view', 'View'), rays: structOf('view/march', 'Rays') };
  /** By the WGSL of the quantity, the buffer of the solution, and that of the cells that are wanted. */
  private readonly reading: (quantity: string) => (stage: GPUBuffer) => (probes: GPUBuffer) => Dispatch[];
  private readonly drawing: (how: 'paint' | 'march') => Dispatch;

  /** `present` turns the pixels into what the page can show. */
  constructor(
    private readonly solver: GpuSolver,
    /** In the terms of the case. */
    private readonly stated: Model,
    private readonly calibration: Calibration,
    private readonly present = toBitmap,
  ) {
    const { workspace, problem } = solver;
    this.isFast = !describeDevice(workspace.device).software;
    const bindings = (this.buffers = {
      view: workspace.allocate('view', this.structs.view.size, GPUBufferUsage.UNIFORM),
      rays: workspace.allocate('rays', this.structs.rays.size, GPUBufferUsage.UNIFORM),
      plane: workspace.allocate('plane', 4 * cellCount(problem.grid)),
      extremes: workspace.allocate('range', EXTREMES_BYTES),
      probes: workspace.allocate('probes', 16 * MOST_PROBES),
      taps: workspace.allocate('taps', 16 * MOST_PROBES),
      colours: workspace.allocate('colours', 4 * COLOUR_STEPS),
      borders: workspace.allocate('borders', 8 * (LARGEST_PICTURE + 1)),
      pixels: workspace.allocate('pixels', 4 * LARGEST_PICTURE ** 2),
    });
    // The sizes of these dispatches follow the view.
    this.drawing = memoised((how: 'paint' | 'march') => {
      // The depths know neither of bodies that move nor of dry ground.
      const HAS_DEPTHS = stated.solids !== undefined && stated.movers.length === 0 && !liesOnGround(stated);
      return workspace.dispatch({
        shader: `view/${how}`,
        invocations: 0,
        constants: {
          ...SHADING,
          COLOUR_STEPS,
          BODY_COLOUR: liesOnGround(stated) ? CLEAR : BODY_COLOUR,
          IN_BODY,
          HAS_DEPTHS,
        },
        bindings: {
          ...bindings,
          depths: HAS_DEPTHS ? workspace.upload('depths', stated.solids!.depths.slice().buffer) : null,
        },
      });
    });
    this.reading = memoised((quantity: string) =>
      memoised((stage: GPUBuffer) =>
        memoised((probes: GPUBuffer) =>
          ['fill', 'probe'].map((entryPoint) =>
            workspace.dispatch({
              shader: 'view/plane',
              entryPoint,
              invocations: 0,
              constants: { CELLS_EACH, IN_BODY },
              generated: { quantity },
              bindings: { ...bindings, stage, probes, tracers: solver.stepper.tracers },
            }),
          ),
        ),
      ),
    );
  }

  measure(): Promise<Later<Diagnostics>> {
    return this.solver.diagnoseLater({ ...this.calibration, gas: this.stated.gas }, 'view');
  }

  async probe(quantity: QuantityName, cells: number[]): Promise<Later<number[]>> {
    const { taps } = this.buffers;
    const subject = { quantity, slice: middleSlice(this.stated.grid), volume: true };
    const written = await this.evaluate(subject, cells, taps);
    const booked = this.solver.queue.book([{ buffer: taps, size: 16 * cells.length }]);
    return async () => this.probesIn(new Float32Array(await booked()), written).map(({ value }) => value);
  }

  async read(view: View, cells: number[]): Promise<Reading> {
    const { queue } = this.solver;
    const { extremes, probes, rays } = this.buffers;
    const written = await this.evaluate(view, cells, probes);
    const booked = queue.book([{ buffer: extremes }, { buffer: probes, size: 16 * cells.length }]);
    return {
      values: memoised(async () => this.decode(await booked(), written)),
      paint: async (scale) => {
        const bitmap = await this.draw('paint', view, view.pixels, scale, written);
        return async () => ({
          ...view.window,
          ...(await bitmap()),
          ...(liesOnGround(this.stated) && { ground: await groundPicture(this.stated) }),
        });
      },
      march: (contents, size) => {
        const values = {
          ...raysOf(this.stated.grid, this.stated.solids !== undefined, view.volume!, size),
          clear: inKernel(contents.clear, written),
          fogDepth: fogDepth(contents) / written.factor,
        };
        queue.device.queue.writeBuffer(rays, 0, encodeStructs(this.structs.rays, [values]));
        return this.draw('march', view, size, contents.scale, written);
      },
    };
  }

  /** Fills the plane with a quantity, and `probes` with what it is in these cells. */
  private async evaluate(subject: Subject, cells: number[], probes: GPUBuffer): Promise<ScaledWgsl> {
    const { problem, queue } = this.solver;
    const written = writeQuantity(subject.quantity, planeAxes(subject.slice), this.stated, this.calibration);
    this.describe(subject, [1, 1], [0, 1]);
    queue.device.queue.writeBuffer(this.buffers.extremes, 0, new Uint8Array(EXTREMES_BYTES));
    queue.device.queue.writeBuffer(probes, 0, new Uint32Array(cells.flatMap((cell) => [cell, 0, 0, 0])));
    const { columns, rows } = planeSize(problem.grid, subject.slice);
    const sizes = [
      Math.ceil((subject.volume ? cellCount(problem.grid) : columns * rows) / CELLS_EACH),
      Math.max(1, cells.length),
    ];
    const { stage, dispatches } = this.solver.shownState(this.calibration);
    const film = hiddenDepth(this.stated, subject.quantity);
    const quantity =
      film === undefined
        ? written.wgsl
        : onWater(written, writeQuantity('depth', [0, 1], this.stated, this.calibration), film);
    await queue.submit([
      ...dispatches,
      ...this.reading(quantity)(stage)(probes).map((dispatch, i) => ({ ...dispatch, invocations: sizes[i] })),
    ]);
    return written;
  }

  private decode(bytes: ArrayBuffer, written: ScaledWgsl): Values {
    const [highest, lowest] = [...new Uint32Array(bytes, 0, 2)].map(fromOrderedBits);
    const { offset, factor } = written;
    return {
      // A slice may lie wholly in a body, and all the ground may be dry.
      range:
        highest + lowest < 0
          ? { lowest: offset, highest: offset }
          : { lowest: offset - factor * lowest, highest: offset + factor * highest },
      probes: this.probesIn(new Float32Array(bytes, EXTREMES_BYTES), written),
    };
  }

  private probesIn(probed: Float32Array, { offset, factor }: ScaledWgsl): Values['probes'] {
    const { speed } = this.calibration.units;
    return Array.from({ length: probed.length / 4 }, (_, i) => ({
      value: probed[4 * i + 1] === IN_BODY ? NaN : offset + factor * probed[4 * i + 1],
      u: speed * probed[4 * i + 2],
      v: speed * probed[4 * i + 3],
    }));
  }

  /** Tells the kernels what is in view. */
  private describe({ quantity, slice, volume, smooth }: Subject, pixels: number[], colourRange: number[]): Painted {
    const { stepper, progress } = this.solver;
    const { grid } = this.stated;
    const { tracer = '' } = quantityOf(quantity);
    const [across, up] = planeAxes(slice);
    const { columns, rows } = planeSize(grid, slice);
    const size = pixels.map((count) => Math.min(LARGEST_PICTURE, Math.max(1, Math.round(count))));
    // Rows that are copied to a texture start at multiples of 256 bytes.
    const pitch = Math.ceil(size[0] / 64) * 64;
    const values = {
      origin: [0, 0, 0].with(slice.normal, slice.layer),
      across,
      up,
      tracerStart: stepper.tracerStart(progress.steps, this.stated.tracers.indexOf(tracer)),
      planeSize: [columns, rows],
      isWhole: volume ? 1 : 0,
      isSmooth: smooth ? 1 : 0,
      pictureSize: size,
      pitch,
      colourRange,
    };
    this.solver.workspace.device.queue.writeBuffer(this.buffers.view, 0, encodeStructs(this.structs.view, [values]));
    return { pixels: this.buffers.pixels, size, pitch };
  }

  private async draw(
    how: 'paint' | 'march',
    view: View,
    pixels: number[],
    scale: ColourScale,
    written: ScaledWgsl,
  ): Promise<Later<{ picture: ImageBitmap }>> {
    const { queue } = this.solver;
    const painted = this.describe(view, pixels, inKernel(scale, written));
    if (how === 'paint')
      queue.device.queue.writeBuffer(this.buffers.borders, 0, bordersOf(this.stated.grid, view, painted.size));
    queue.device.queue.writeBuffer(this.buffers.colours, 0, COLOUR_MAPS[scale.map]);
    await queue.submit([{ ...this.drawing(how), invocations: painted.size[0] * painted.size[1] }]);
    return this.present(queue, painted);
  }
}
