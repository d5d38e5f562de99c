import { writeButterflies } from './butterfly';
import { isConvolution, type AxisPlan } from './plan';
import { twiddleStarts } from './tables';

/** To go `through` is to go forward, multiply, and come back. */
export type Direction = 'forward' | 'inverse' | 'through';

/** `Pass` of shaders/fourier/passes.wgsl. */
export interface Pass {
  separates: boolean;
  radix: number;
  span: number;
  tasks: number;
  direction: Direction;
  twiddles: number;
}

/** Passes that take their lines from the field, and in the end put them back. */
export interface Sweep {
  plan: AxisPlan;
  direction: Direction;
  passes: Pass[];
}

function butterflyPasses(plan: AxisPlan, direction: Direction): Pass[] {
  const starts = twiddleStarts(plan);
  let span = plan.length;
  const forward = plan.radices.map((radix, i): Pass => ({
    separates: false,
    radix,
    span: (span /= radix),
    tasks: plan.length / radix,
    direction: 'forward',
    twiddles: starts[i],
  }));
  const inverse = forward.map((pass): Pass => ({ ...pass, direction: 'inverse' })).reverse();
  if (direction !== 'through') return direction === 'forward' ? forward : inverse;
  return [...forward.slice(0, -1), { ...inverse[0], direction }, ...inverse.slice(1)];
}

/** What a transform along one axis consists of. Unless the field is `packed`, the modes of a pair of lines are separated. */
export function listSweeps(plan: AxisPlan, direction: Direction, packed: boolean): Sweep[] {
  const transform = (way: Direction): Sweep => ({
    plan,
    direction: way,
    passes: butterflyPasses(plan, isConvolution(plan) ? 'through' : way),
  });
  if (packed) return [transform(direction)];

  const tasks = Math.floor(plan.lineLength / 2) + 1;
  const sweeps: Sweep[] = [
    ...(direction === 'inverse' ? [] : [transform('forward')]),
    {
      plan: { ...plan, length: plan.lineLength, kernel: 'pass' },
      direction,
      passes: [{ separates: true, radix: 1, span: 0, tasks, direction, twiddles: 0 }],
    },
    ...(direction === 'forward' ? [] : [transform('inverse')]),
  ];
  // A convolution has its modes only when it has multiplied by the chirp, on its way back into the field.
  return isConvolution(plan) ? sweeps : [{ plan, direction, passes: sweeps.flatMap(({ passes }) => passes) }];
}

/** `PASSES` and `dft`, for the passes that one kernel takes out of a sweep. */
export function writePasses({ plan, passes }: Sweep, taken: Pass[]): string {
  const entries = taken.map((pass) => {
    // Along x, neighbouring invocations of such a pass would touch the field with gaps, so a workgroup copies it instead.
    const isDirect = plan.kernel !== 'workgroup' || plan.inner > 2 || (pass.span >= 16 && !plan.wall);
    const ends = [passes[0], passes.at(-1)].map((end) => pass === end && isDirect);
    const flags = [pass.direction !== 'inverse', pass.direction !== 'forward', ...ends];
    return `Pass(${[pass.separates, pass.radix, pass.span, pass.tasks, ...flags, pass.twiddles].join(', ')})`;
  });
  return `const PASSES = array(${entries.join(', ')});\n${writeButterflies(taken.map(({ radix }) => radix))}`;
}
