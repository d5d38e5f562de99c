import type { Mesh } from '../../scheme/stencils';
import { encodeStructs, structOf } from '../device/struct';
import type { Tuning } from '../device/tuning';
import type { Constants, Generated } from '../device/wgsl';
import type { Bindings, Dispatch, Workspace } from '../device/workspace';
import { writeButterflies } from './butterfly';
import { isConvolution, paddedBytes, planFourier, type AxisPlan, type FourierPlan } from './plan';
import { eigenvalueTable, oppositeModes, passTable, twiddleStarts } from './tables';

/** A pass of the kind `through` goes forward, multiplies, and comes back. */
type Direction = 'forward' | 'inverse' | 'through';

interface Pass {
  radix: number;
  span: number;
  direction: Direction;
  twiddles: number;
}

function listPasses(plan: AxisPlan, direction: Direction): Pass[] {
  const starts = twiddleStarts(plan);
  let span = plan.length;
  const forward = plan.radices.map((radix, i): Pass => ({
    radix,
    span: (span /= radix),
    direction: 'forward',
    twiddles: starts[i],
  }));
  const inverse = forward.map((pass): Pass => ({ ...pass, direction: 'inverse' })).reverse();
  if (direction !== 'through') return direction === 'forward' ? forward : inverse;
  return [...forward.slice(0, -1), { ...inverse[0], direction }, ...inverse.slice(1)];
}

/** `PASSES` and `dft` of shaders/fourier/butterfly.wgsl, for the passes that one kernel takes out of `all`. */
function writePasses({ group, inner, wall }: AxisPlan, taken: Pass[], all: Pass[]): string {
  const entries = taken.map((pass) => {
    // Along x, neighbouring invocations of such a pass would touch the field with gaps, so a workgroup copies it instead.
    const isDirect = group === 0 || inner > 2 || (pass.span >= 16 && !wall);
    const ends = [all[0], all.at(-1)].map((end) => pass === end && isDirect);
    const flags = [pass.direction !== 'inverse', pass.direction !== 'forward', ...ends];
    return `Pass(${[pass.radix, pass.span, ...flags, pass.twiddles].join(', ')})`;
  });
  return `const PASSES = array(${entries.join(', ')});\n${writeButterflies(taken.map(({ radix }) => radix))}`;
}

function fieldOf({ inner }: AxisPlan): Generated {
  return { field: `// #include fourier/field-${inner % 2 === 0 ? 'adjacent' : 'apart'}` };
}

/** Solves the pressure equation with constant coefficients, in place on `field`, on a grid of any size. */
export class FourierSolver {
  private readonly plan: FourierPlan;
  private readonly padded: GPUBuffer | null;
  private readonly eigenvalues: GPUBuffer;
  private readonly tables: Bindings[];

  constructor(
    private readonly workspace: Workspace,
    mesh: Mesh,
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
    const parting = (axis: AxisPlan, direction: Direction): Dispatch[] =>
      packed ? [] : [this.separate(axis, direction, uniforms)];
    return [
      ...leading.flatMap((axis) => [...this.transform(axis, 'forward', uniforms), ...parting(axis, 'forward')]),
      ...(packed
        ? this.transform(last, 'through', uniforms)
        : [
            ...this.transform(last, 'forward', uniforms),
            ...parting(last, 'through'),
            ...this.transform(last, 'inverse', uniforms),
          ]),
      ...leading
        .toReversed()
        .flatMap((axis) => [...parting(axis, 'inverse'), ...this.transform(axis, 'inverse', uniforms)]),
    ];
  }

  /** Lines of one value need no transform, but the last axis also divides by the symbol. */
  private get transformed(): AxisPlan[] {
    return this.plan.axes.filter(({ lineLength }, axis, all) => lineLength > 1 || axis === all.length - 1);
  }

  private transform(axis: AxisPlan, direction: Direction, uniforms: Bindings): Dispatch[] {
    const passes = listPasses(axis, isConvolution(axis) ? 'through' : direction);
    const pairs = Math.ceil(axis.lines / 2);
    const launch = (shader: string, invocations: number, taken: Pass[], workgroupSize?: number): Dispatch =>
      this.workspace.dispatch({
        shader,
        invocations,
        workgroupSize,
        constants: {
          ...this.constants(axis),
          LENGTH: axis.length,
          LARGEST_RADIX: Math.max(...taken.map(({ radix }) => radix)),
          PASS_COUNT: taken.length,
          GROUP: axis.group,
          CHIRP: !isConvolution(axis) ? 0 : direction === 'forward' ? 1 : -1,
          ENDS_SOLVE:
            axis === this.transformed[0] && direction !== 'forward' && taken.includes(passes[passes.length - 1]),
          READS_REAL_LINES: direction !== 'inverse',
        },
        generated: { ...fieldOf(axis), passes: writePasses(axis, taken, passes) },
        bindings: this.bindings(axis, uniforms),
      });
    if (axis.group > 0) {
      const butterflies = (axis.group * axis.length) / Math.max(...axis.radices);
      const size = Math.min(this.tuning.largestWorkgroup, 32 * Math.ceil(butterflies / 32));
      return [launch('fourier/workgroup', Math.ceil(pairs / axis.group) * size, passes, size)];
    }
    return passes.map((pass) => launch('fourier/pass', (pairs * axis.length) / pass.radix, [pass]));
  }

  private separate(axis: AxisPlan, direction: Direction, uniforms: Bindings): Dispatch {
    return this.workspace.dispatch({
      shader: 'fourier/separate',
      invocations: Math.ceil(axis.lines / 2) * (Math.floor(axis.lineLength / 2) + 1),
      constants: { ...this.constants(axis), FORWARD: direction !== 'inverse', INVERSE: direction !== 'forward' },
      generated: fieldOf(axis),
      bindings: this.bindings(axis, uniforms),
    });
  }

  private constants({ axis, wall, lines, lineLength, inner }: AxisPlan): Constants {
    return {
      AXIS: axis,
      WALL: wall,
      LINES: lines,
      LINE_LENGTH: lineLength,
      INNER: inner,
      NORMALISATION: 1 / this.plan.axes.reduce((gain, other) => gain * other.lineLength, 1),
    };
  }

  private bindings({ axis }: AxisPlan, uniforms: Bindings): Bindings {
    return { field: this.field, padded: this.padded, eigenvalues: this.eigenvalues, ...uniforms, ...this.tables[axis] };
  }
}
