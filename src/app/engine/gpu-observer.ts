import type { Calibration } from '../../case/calibration';
import { memoised } from '../../common/memoised';
import type { ScaledWgsl } from '../../expression/scaled-wgsl';
import { watchingForLoss } from '../../gpu/device/errors';
import { encodeStructs, structOf } from '../../gpu/device/struct';
import { EXTREMES_BYTES, type Dispatch } from '../../gpu/device/workspace';
import { writeQuantity } from '../../gpu/quantities';
import type { GpuSolver } from '../../gpu/solver';
import type { Diagnostics } from '../../model/diagnostics';
import { cellCount } from '../../model/grid';
import type { Model } from '../../model/model';
import { quantityOf } from '../../model/quantities';
import { planeAxes, planeSize } from '../../model/slice';
import { wholePlane } from '../../render/pictures';
import { shareOf } from '../../render/plot/axes';
import { BODY_COLOUR, COLOUR_MAPS, COLOUR_STEPS, type ColourScale } from '../../render/plot/colours';
import type { Raster } from '../../render/plot/heat-map';
import type { Observer, SliceReading } from './observer';
import { MOST_PROBES } from './picture';
import type { View } from './protocol';

const LARGEST_PICTURE = 2048;
const CELLS_EACH = 16;

/** Stands for the value of a solid cell on the GPU, where NaN is not to be relied on. */
const IN_BODY = 2 ** 127;

let canvas: OffscreenCanvas | undefined;

/** Undoes `ordered_bits` of shaders/view/plane.wgsl. */
function fromOrderedBits(bits: number): number {
  return new Float32Array(Uint32Array.of(bits >= 2 ** 31 ? bits - 2 ** 31 : ~bits).buffer)[0];
}

/** Draws straight from the solver's buffers. Only the colour range and a few probed cells come back to the host. */
export class GpuObserver implements Observer {
  private readonly buffers: Record<
    'view' | 'plane' | 'extremes' | 'probes' | 'colours' | 'pixels' | 'staging',
    GPUBuffer
  >;
  private readonly viewStruct = structOf('view/view', 'View');
  /** By the WGSL of the quantity, and the buffer of the solution. */
  private readonly reading: (quantity: string) => (stage: GPUBuffer) => Dispatch[];
  private readonly painting: Dispatch;

  constructor(
    private readonly solver: GpuSolver,
    /** In the terms of the case. */
    private readonly stated: Model,
    private readonly calibration: Calibration,
  ) {
    const { workspace, problem } = solver;
    const { cells } = problem.grid;
    const bindings = (this.buffers = {
      view: workspace.allocate('view', this.viewStruct.size, GPUBufferUsage.UNIFORM),
      plane: workspace.allocate('plane', (4 * cellCount(problem.grid)) / (cells.length === 3 ? Math.min(...cells) : 1)),
      extremes: workspace.allocate('range', EXTREMES_BYTES),
      probes: workspace.allocate('probes', 16 * MOST_PROBES),
      colours: workspace.allocate('colours', 4 * COLOUR_STEPS),
      pixels: workspace.allocate('pixels', 4 * LARGEST_PICTURE ** 2),
      staging: workspace.allocate('reading', EXTREMES_BYTES + 16 * MOST_PROBES, GPUBufferUsage.MAP_READ),
    });
    // The sizes of these dispatches follow the view.
    this.painting = workspace.dispatch({
      shader: 'view/paint',
      invocations: 0,
      constants: { COLOUR_STEPS, BODY_COLOUR, IN_BODY },
      bindings,
    });
    this.reading = memoised((quantity: string) =>
      memoised((stage: GPUBuffer) =>
        ['fill', 'probe'].map((entryPoint) =>
          workspace.dispatch({
            shader: 'view/plane',
            entryPoint,
            invocations: 0,
            constants: { CELLS_EACH, IN_BODY },
            generated: { quantity },
            bindings: { ...bindings, stage, tracers: solver.kernels.tracers?.buffer ?? null },
          }),
        ),
      ),
    );
  }

  measure(): Promise<Diagnostics> {
    return this.solver.diagnose({ ...this.calibration, gas: this.stated.gas });
  }

  readSlice(view: View, cells: number[]): Promise<SliceReading> {
    const { workspace, problem, queue } = this.solver;
    const { device } = workspace;
    const { extremes, probes, staging } = this.buffers;
    return watchingForLoss(device, async () => {
      const written = writeQuantity(view.quantity, planeAxes(view.slice), this.stated, this.calibration);
      const { wgsl, offset, factor } = written;
      this.describe(view, [0, 1]);
      device.queue.writeBuffer(extremes, 0, new Uint8Array(EXTREMES_BYTES));
      device.queue.writeBuffer(probes, 0, new Uint32Array(cells.flatMap((cell) => [cell, 0, 0, 0])));
      const { columns, rows } = planeSize(problem.grid, view.slice);
      const sizes = [Math.ceil((columns * rows) / CELLS_EACH), Math.max(1, cells.length)];
      const { stage, dispatches } = this.solver.shownState(this.calibration);
      await queue.submit([
        ...dispatches,
        ...this.reading(wgsl)(stage).map((dispatch, i) => ({ ...dispatch, invocations: sizes[i] })),
      ]);

      const bytes = await queue.readBack(staging, [{ buffer: extremes }, { buffer: probes, size: 16 * cells.length }]);
      const [highest, lowest] = [...new Uint32Array(bytes, 0, 2)].map(fromOrderedBits);
      const probed = new Float32Array(bytes, EXTREMES_BYTES);
      return {
        // A slice may lie wholly in a body.
        range:
          highest + lowest < 0
            ? { lowest: offset, highest: offset }
            : { lowest: offset - factor * lowest, highest: offset + factor * highest },
        probes: cells.map((_, i) => ({
          value: probed[4 * i + 1] === IN_BODY ? NaN : offset + factor * probed[4 * i + 1],
          u: this.calibration.units.speed * probed[4 * i + 2],
          v: this.calibration.units.speed * probed[4 * i + 3],
        })),
        raster: (scale) => watchingForLoss(device, () => this.paint(view, scale, written)),
      };
    });
  }

  /** Tells the kernels what is in view. */
  private describe(
    { quantity, slice, window, pixels }: View,
    colourRange: number[],
  ): { size: number[]; pitch: number } {
    const { kernels, progress } = this.solver;
    const { grid } = this.stated;
    const { tracer = '' } = quantityOf(quantity);
    const [across, up] = planeAxes(slice);
    const { columns, rows } = planeSize(grid, slice);
    const whole = wholePlane(grid, slice);
    const inCells = (edge: 'lowest' | 'highest'): number[] => [
      columns * shareOf(whole.x, window.x[edge]),
      rows * shareOf(whole.y, window.y[edge]),
    ];
    const size = pixels.map((count) => Math.min(LARGEST_PICTURE, Math.max(1, Math.round(count))));
    // Rows that are copied to a texture start at multiples of 256 bytes.
    const pitch = Math.ceil(size[0] / 64) * 64;
    const values = {
      origin: [0, 0, 0].with(slice.normal, slice.layer),
      across,
      up,
      tracerStart: kernels.tracers?.start(this.stated.tracers.indexOf(tracer), progress.steps) ?? 0,
      planeSize: [columns, rows],
      corner: inCells('lowest'),
      pixel: size.map((count, axis) => (inCells('highest')[axis] - inCells('lowest')[axis]) / count),
      pictureSize: size,
      pitch,
      colourRange,
    };
    this.solver.workspace.device.queue.writeBuffer(this.buffers.view, 0, encodeStructs(this.viewStruct, [values]));
    return { size, pitch };
  }

  private async paint(view: View, scale: ColourScale, { offset, factor }: ScaledWgsl): Promise<Raster> {
    const { device } = this.solver.workspace;
    const ends = [scale.lowest, scale.highest].map((end) => Math.min(1e30, Math.max(-1e30, (end - offset) / factor)));
    const { size, pitch } = this.describe(view, ends);
    device.queue.writeBuffer(this.buffers.colours, 0, COLOUR_MAPS[scale.map]);
    await this.solver.queue.submit([{ ...this.painting, invocations: size[0] * size[1] }]);

    canvas ??= new OffscreenCanvas(1, 1);
    [canvas.width, canvas.height] = size;
    const context = canvas.getContext('webgpu')!;
    context.configure({
      device,
      format: 'rgba8unorm',
      usage: GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT,
    });
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToTexture(
      { buffer: this.buffers.pixels, bytesPerRow: 4 * pitch },
      { texture: context.getCurrentTexture() },
      size,
    );
    device.queue.submit([encoder.finish()]);
    // A bitmap outlives its device, and the page need not wait for the GPU to draw one that is finished.
    const picture = canvas.transferToImageBitmap();
    await this.solver.queue.waitFor(device.queue.onSubmittedWorkDone());
    return { ...view.window, picture };
  }
}
