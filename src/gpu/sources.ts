import { forceAt, type Force } from '../case/force';
import { cellCount } from '../model/grid';
import { writeFields } from './device/transfer';
import type { Workspace } from './device/workspace';

/** The body force on the GPU. It is evaluated on the host in f64: once, or for each stage if it varies in time. */
export class ForceBuffers {
  /** By the share of Δt after which they hold the force. */
  private readonly buffers = new Map<number, GPUBuffer>();

  constructor(
    private readonly workspace: Workspace,
    private readonly force: Force,
    stageTimes: number[],
  ) {
    const bytes = 4 * cellCount(force.scope.grid) * force.components.length;
    for (const share of new Set(force.varies ? stageTimes : [0]))
      this.buffers.set(share, workspace.allocate('force', bytes));
    if (!force.varies) this.write(0, 0);
  }

  after(share: number): GPUBuffer {
    return this.buffers.get(this.force.varies ? share : 0)!;
  }

  /** For the step from `time`. */
  update(time: number, dt: number): void {
    if (this.force.varies) this.write(time, dt);
  }

  private write(time: number, dt: number): void {
    for (const [share, buffer] of this.buffers) {
      forceAt(this.force, time + share * dt).forEach((field, axis) =>
        writeFields(this.workspace.device, buffer, [field], 4 * axis * field.length),
      );
    }
  }
}
