import { largestFinite } from '../../common/field';
import type { State } from '../../model/fields';
import { flowValues, VELOCITY_NAMES } from '../../model/laws';
import { resolvedWidths } from '../../model/model';
import { fieldFrom, givenAt } from '../../model/source-fields';
import type { Source } from '../../model/sources';
import { timeUnit } from '../../model/units';
import { depthOf } from '../../model/wetting';
import { LAW_RATES, speedGained, surveyedSource } from '../../scheme/law-rates';
import type { Problem } from '../../scheme/problem';
import type { Pace } from '../../scheme/step-control';

const { NUDGE, DAMPING_WEIGHT, TURNING_WEIGHT } = LAW_RATES;

const surveyedInputs = new WeakMap<Source, Float64Array[]>();

/** See src/scheme/law-rates.ts. */
export function surveyLaw(problem: Problem, state: State<Float64Array>): Pace['law'] {
  const source = surveyedSource(problem);
  const { units } = problem;
  const widths = resolvedWidths(problem);
  if (!source) return undefined;
  if (!surveyedInputs.has(source))
    surveyedInputs.set(source, givenAt(source, problem, source.law!.surveyTime / timeUnit(units)));
  const inputs = surveyedInputs.get(source)!;
  const flow = flowValues(problem, state);
  const force = fieldFrom(source, problem, inputs, flow);

  const width = Math.min(...widths, 1);
  // slopes[a][b] is ∂f_b/∂u_a.
  const slopes = widths.map((_, axis) => {
    const speeds = flow[VELOCITY_NAMES[axis]] as Float64Array;
    const slopesOver = (gains: Float64Array): Float64Array[] => {
      const nudges = speeds.map(
        (speed, cell) => (speed < 0 ? -1 : 1) * (NUDGE * (1 + Math.abs(speed) / units.speed) + gains[cell]),
      );
      const nudged = speeds.map((speed, cell) => speed + nudges[cell] * units.speed);
      return fieldFrom(source, problem, inputs, { ...flow, [VELOCITY_NAMES[axis]]: nudged }).map((component, b) =>
        component.map((value, cell) => (value - force[b][cell]) / nudges[cell]),
      );
    };
    const free = force[axis].map((value) => Math.sqrt(Math.abs(value) * width));
    return slopesOver(slopesOver(free)[axis].map((slope, cell) => speedGained(force[axis][cell], free[cell], slope)));
  });
  const rateOfRow = (b: number): Float64Array =>
    force[b].map((_, cell) =>
      slopes.reduce((sum, _, a) => {
        const there = slopes[a][b][cell];
        const back = slopes[b][a][cell];
        return sum + (DAMPING_WEIGHT * Math.abs(there + back) + TURNING_WEIGHT * Math.abs(there - back)) / 2;
      }, 0),
    );
  const whereWet = (field: Float64Array): Float64Array =>
    problem.wetting
      ? field.filter((_, i) => depthOf(problem.gas, state.sigma[i], problem.rest?.[i]) > problem.wetting!.film)
      : field;
  // What is no number here shows in the next step.
  return {
    rate: Math.max(...widths.map((_, b) => largestFinite(whereWet(rateOfRow(b))))),
    acceleration: Math.max(...widths.map((each, axis) => largestFinite(whereWet(force[axis])) / each)),
  };
}
