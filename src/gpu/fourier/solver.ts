import type { Grid } from '../../scheme/grid';
import { encodeStructs } from '../struct';
import type { Tuning } from '../tuning';
import type { Constants } from '../wgsl';
import type { Bindings, Dispatch, Workspace } from '../workspace';
import { writeButterfly } from './butterfly';
import { isConvolution, paddedBytes, planFourier, type AxisPlan, type FourierPlan } from './plan';
import { eigenvalueTable, oppositeModes, passTable } from './tables';

/** `through` goes forward, multiplies, and comes back. */
type Direction = 'forward' | 'inverse' | 'through';

interface Pass {
  radix: number;
  span: number;
  direction: Direction;
}

function listPasses({ radices, length }: AxisPlan, direction: Direction): Pass[] {
  let span = length;
  const forward = radices.map((radix): Pass => ({ radix, span: (span /= radix), direction: 'forward' }));
  const inverse = forward.map((pass): Pass => ({ ...pass, direction: 'inverse' })).reverse();
  if (direction !== 'through') return direction === 'forward' ? forward : inverse;
  return [...forward.slice(0, -1), { ...inverse[0], direction }, ...inverse.slice(1)];
}

/** Solves the pressure equation with constant coefficients, in place on `field`, on a grid of any size. */
export class FourierSolver {
  private readonly plan: FourierPlan;
  private readonly padded: GPUBuffer | null;
  private readonly eigenvalues: GPUBuffer;
  private readonly tables: Bindings[];

  constructor(
    private readonly workspace: Workspace,
    grid: Grid,
    tuning: Tuning,
    private readonly field: GPUBuffer,
  ) {
    const plan = (this.plan = planFourier(grid, tuning));
    this.padded = paddedBytes(plan) > 0 ? workspace.allocate('padded', paddedBytes(plan)) : null;
    this.eigenvalues = workspace.upload('eigenvalues', eigenvalueTable(grid, plan).buffer);
    this.tables = plan.axes.map((axis) => ({
      table: workspace.upload('table', passTable(axis).buffer),
      opposites: plan.packed
        ? null
        : workspace.upload(
            'opposites',
            encodeStructs(workspace.struct('fourier/separate', 'Opposites'), oppositeModes(axis)),
          ),
    }));
  }

  /** `row` is the stage's uniform. */
  dispatches(row: GPUBuffer): Dispatch[] {
    const { axes, packed } = this.plan;
    const leading = axes.slice(0, -1).filter(({ lineLength }) => lineLength > 1);
    const last = axes[axes.length - 1];
    const parting = (axis: AxisPlan, direction: Direction): Dispatch[] =>
      packed ? [] : [this.separate(axis, direction, row)];
    return [
      ...leading.flatMap((axis) => [...this.transform(axis, 'forward', row), ...parting(axis, 'forward')]),
      ...(packed
        ? this.transform(last, 'through', row)
        : [
            ...this.transform(last, 'forward', row),
            ...parting(last, 'through'),
            ...this.transform(last, 'inverse', row),
          ]),
      ...leading.toReversed().flatMap((axis) => [...parting(axis, 'inverse'), ...this.transform(axis, 'inverse', row)]),
    ];
  }

  private transform(axis: AxisPlan, direction: Direction, row: GPUBuffer): Dispatch[] {
    const convolves = isConvolution(axis);
    const passes = listPasses(axis, convolves ? 'through' : direction);
    return passes.map((pass, i) =>
      this.workspace.dispatch({
        shader: 'fourier/pass',
        invocations: (Math.ceil(axis.lines / 2) * axis.length) / pass.radix,
        constants: {
          ...this.constants(axis, pass.direction),
          LENGTH: axis.length,
          RADIX: pass.radix,
          SPAN: pass.span,
          CHIRP: !convolves ? 0 : direction === 'forward' ? 1 : -1,
          READS_REAL_LINES: i === 0 && direction !== 'inverse',
          FROM_PADDED: convolves && i > 0,
          TO_PADDED: convolves && i < passes.length - 1,
        },
        generated: writeButterfly(pass.radix),
        bindings: this.bindings(axis, row),
      }),
    );
  }

  private separate(axis: AxisPlan, direction: Direction, row: GPUBuffer): Dispatch {
    return this.workspace.dispatch({
      shader: 'fourier/separate',
      invocations: Math.ceil(axis.lines / 2) * (Math.floor(axis.lineLength / 2) + 1),
      constants: this.constants(axis, direction),
      bindings: this.bindings(axis, row),
    });
  }

  private constants({ axis, wall, lines, lineLength, inner }: AxisPlan, direction: Direction): Constants {
    return {
      AXIS: axis,
      WALL: wall,
      LINES: lines,
      LINE_LENGTH: lineLength,
      INNER: inner,
      FORWARD: direction !== 'inverse',
      INVERSE: direction !== 'forward',
      TRANSFORM_GAIN: this.plan.axes.reduce((gain, other) => gain * other.lineLength, 1),
    };
  }

  private bindings({ axis }: AxisPlan, row: GPUBuffer): Bindings {
    return { field: this.field, padded: this.padded, eigenvalues: this.eigenvalues, row, ...this.tables[axis] };
  }
}
