import { sum } from 'd3-array';
import { InputError } from '../common/errors';
import { formatNumber } from '../common/format';
import { viscosityOf, type Model } from '../model/model';
import { unsteadyFormulas } from '../model/openings';
import { isOfWater } from '../model/sources';
import { timeUnit } from '../model/units';

/** What can set the length of a step. The first four add up, and the largest of them counts as the limit. */
export const STEP_LIMITS = [
  'flow',
  'sound',
  'diffusion',
  'force',
  'pressure',
  'acousticCfl',
  'maxStep',
  'step',
  'timing',
  'landing',
  'decay',
  'spring',
] as const;
export type StepLimit = (typeof STEP_LIMITS)[number];

/** A Δt, and what has set it. */
export interface LimitedStep {
  dt: number;
  limit: StepLimit;
}

/** How many steps each has limited. */
export type LimitCounts = Partial<Record<StepLimit, number>>;

/** Even at ten thousand steps a second, more would take years. */
const MOST_STEPS = 1e12;

/** In a fixed order, so that a resumed run writes the same checkpoint. */
export function withMore(counts: LimitCounts, more: LimitCounts): LimitCounts {
  const totals = STEP_LIMITS.map((limit) => [limit, (counts[limit] ?? 0) + (more[limit] ?? 0)]);
  return Object.fromEntries(totals.filter(([, total]) => total));
}

/** Those that have limited over a tenth of the steps, the commonest first. Every run lands, so that counts only for most of them. */
export function chiefLimits(counts: LimitCounts): StepLimit[] {
  const total = sum(Object.values(counts));
  return STEP_LIMITS.filter((limit) => counts[limit]! > (limit === 'landing' ? total / 2 : total / 10)).sort(
    (a, b) => counts[b]! - counts[a]!,
  );
}

/** In the words of the case. */
export function describeLimit(model: Model, limit: StepLimit): string {
  const { water, sources, tracers, diffusivities } = model;
  const most = Math.max(...diffusivities);
  const texts: Record<StepLimit, string> = {
    flow: 'the speed of the flow',
    sound: water ? 'the speed of the waves' : 'the speed of sound',
    diffusion: viscosityOf(model) >= most ? 'viscosity' : `tracers.${tracers[diffusivities.indexOf(most)]}.diffusivity`,
    force:
      sources.find((source) => source.kind !== 'viscosity' && !isOfWater(source))?.place ??
      'the difference between the outflows',
    pressure: water ? 'the slope of the surface' : 'the differences of pressure',
    acousticCfl: 'time.acousticCfl',
    maxStep: 'time.maxStep',
    step: 'time.step',
    timing: `the changes in time of ${unsteadyFormulas(model)
      .map(({ place }) => place)
      .join(' or ')}`,
    landing: 'the time to the next frame, or to the end',
    spring: 'a body on springs',
    decay: 'time.end, so as to follow what diffuses',
  };
  return texts[limit];
}

/** Throws if a `span` of time could never be covered in such steps. Both are in the units of the model. */
export function refuseEndless(model: Model, span: number, { dt, limit }: LimitedStep, end: number): void {
  if (!(span / dt > MOST_STEPS)) return;
  const [step, steps] = [dt * timeUnit(model.units), end / dt].map((value) => formatNumber(value, 2));
  throw new InputError(
    `This run would never end: ${describeLimit(model, limit)} limits a step to ${step}, so time.end is ${steps} steps away. Check both, and their units`,
  );
}
