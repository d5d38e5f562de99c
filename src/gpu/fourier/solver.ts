import type { Collocation } from '../../scheme/stencils';
import { encodeStructs, structOf } from '../device/struct';
import type { Tuning } from '../device/tuning';
import type { Bindings, Dispatch, Workspace } from '../device/workspace';
import { listSweeps, writePasses, type Pass, type Sweep } from './passes';
import { isConvolution, paddedBytes, planFourier, type AxisPlan, type FourierPlan } from './plan';
import { eigenvalueTable, oppositeModes, passTable } from './tables';

/** As few as fill a processor's vector, so that even a small grid has workgroups for every core. */
const PAIRS_A_WORKGROUP = 8;

/** Solves the pressure equation with constant coefficients, in place on `field`, on a grid of any size. */
export class FourierSolver {
  private readonly plan: FourierPlan;
  private readonly padded: GPUBuffer | null;
  private readonly eigenvalues: GPUBuffer;
  private readonly tables: Bindings[];

  constructor(
    private readonly workspace: Workspace,
    private readonly mesh: Collocation,
    private readonly tuning: Tuning,
    private readonly field: GPUBuffer,
  ) {
    const plan = (this.plan = planFourier(mesh, tuning));
    this.padded = paddedBytes(plan) > 0 ? workspace.allocate('padded', paddedBytes(plan)) : null;
    this.eigenvalues = workspace.upload('eigenvalues', eigenvalueTable(mesh, plan).buffer);
    this.tables = plan.axes.map((axis) => ({
      table: workspace.upload('table', passTable(mesh, axis).buffer),
      opposites: plan.packed
        ? null
        : workspace.upload('opposites', encodeStructs(structOf('fourier/separate', 'Opposites'), oppositeModes(axis))),
    }));
  }

  /** `uniforms` has at least the stage's `row`. */
  dispatches(uniforms: Bindings): Dispatch[] {
    const { packed } = this.plan;
    const [last] = this.transformed.slice(-1);
    const leading = this.transformed.slice(0, -1);
    const sweeps = [
      ...leading.flatMap((axis) => listSweeps(axis, 'forward', packed)),
      ...listSweeps(last, 'through', packed),
      ...leading.toReversed().flatMap((axis) => listSweeps(axis, 'inverse', packed)),
    ];
    return sweeps.flatMap((sweep, i) => this.dispatchesOf(sweep, i === sweeps.length - 1, uniforms));
  }

  /** Lines of one value need no transform, but the last axis also divides by the symbol. */
  private get transformed(): AxisPlan[] {
    return this.plan.axes.filter(({ lineLength }, axis, all) => lineLength > 1 || axis === all.length - 1);
  }

  private dispatchesOf(sweep: Sweep, endsSolve: boolean, uniforms: Bindings): Dispatch[] {
    const { plan, direction, passes } = sweep;
    const pairs = Math.ceil(plan.lines / 2);
    const launch = (invocations: number, taken: Pass[], workgroupSize?: number): Dispatch =>
      this.workspace.dispatch({
        shader: `fourier/${plan.kernel}`,
        invocations,
        workgroupSize,
        constants: {
          AXIS: plan.axis,
          WALL: plan.wall,
          LINES: plan.lines,
          LINE_LENGTH: plan.lineLength,
          INNER: plan.inner,
          RUNS_ALONG_X: plan.inner <= 2,
          ARE_ADJACENT: plan.inner % 2 === 0,
          HAS_SPARE: plan.lines % 2 === 1,
          RINGS: this.mesh.grid.cells[plan.axis] / plan.lineLength,
          NORMALISATION: 1 / this.plan.axes.reduce((gain, other) => gain * other.lineLength, 1),
          LENGTH: plan.length,
          LARGEST_RADIX: Math.max(...taken.map(({ radix }) => radix)),
          PASS_COUNT: taken.length,
          GROUP: plan.group,
          CONVOLVES: isConvolution(plan),
          CHIRP_SIGN: direction === 'forward' ? 1 : -1,
          ENDS_SOLVE: endsSolve && taken.includes(passes[passes.length - 1]),
          READS_REAL_LINES: direction !== 'inverse' && !passes[0].separates && taken.includes(passes[0]),
        },
        generated: {
          field: `// #include fourier/field-${plan.inner % 2 === 0 ? 'adjacent' : 'apart'}`,
          passes: writePasses(sweep, taken),
        },
        bindings: {
          ...{ field: this.field, padded: this.padded, eigenvalues: this.eigenvalues },
          ...uniforms,
          ...this.tables[plan.axis],
        },
      });
    if (plan.kernel === 'pass') return passes.map((pass) => launch(pairs * pass.tasks, [pass]));
    if (plan.kernel === 'pair') return [launch(pairs, passes, PAIRS_A_WORKGROUP)];
    const butterflies = (plan.group * plan.length) / Math.max(...plan.radices);
    const size = Math.min(this.tuning.largestWorkgroup, 32 * Math.ceil(butterflies / 32));
    return [launch(Math.ceil(pairs / plan.group) * size, passes, size)];
  }
}
