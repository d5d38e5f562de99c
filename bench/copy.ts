import { RunError } from '../src/common/errors';
import { encodeDispatch, type Queue } from '../src/gpu/device/queue';
import { Workspace, type Dispatch } from '../src/gpu/device/workspace';

/** Long enough that waiting for the device is a small share. */
const SAMPLE_MILLISECONDS = 150;

/** Times the copy of one f32 field. */
export class CopyKernel {
  private readonly workspace: Workspace;
  private readonly dispatch: Dispatch;
  private readonly lastValue: () => Promise<number>;
  private passes = 1;

  constructor(
    private readonly queue: Queue,
    private readonly count: number,
  ) {
    const workspace = (this.workspace = new Workspace(queue.device, { constants: { COUNT: count } }));
    const original = workspace.upload('original', Float32Array.from({ length: count }, (_, i) => i + 1).buffer);
    const copy = workspace.allocate('copy', 4 * count);
    const staging = workspace.allocate('staging', 4, GPUBufferUsage.MAP_READ);
    this.dispatch = workspace.dispatch({ shader: 'bench/copy', invocations: count, bindings: { original, copy } });
    this.lastValue = async () =>
      new Float32Array(await queue.readBack(staging, [{ buffer: copy, offset: 4 * (count - 1), size: 4 }]))[0];
  }

  /** The milliseconds of one pass. */
  async time(): Promise<number> {
    const { device } = this.queue;
    await this.dispatch.kernel.compiled;
    for (;;) {
      const started = performance.now();
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      for (let i = 0; i < this.passes; i++) encodeDispatch(pass, this.dispatch);
      pass.end();
      device.queue.submit([encoder.finish()]);
      if ((await this.lastValue()) !== Math.fround(this.count)) throw new RunError('The copy kernel did not copy.');
      const milliseconds = performance.now() - started;
      if (milliseconds >= SAMPLE_MILLISECONDS) return milliseconds / this.passes;
      this.passes *= 2;
    }
  }

  dispose(): void {
    this.workspace.dispose();
  }
}
