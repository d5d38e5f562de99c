import type { State, WholeState } from '../../model/fields';
import { inertia } from '../../model/gas';
import type { Model } from '../../model/model';
import type { Splat } from '../../model/splat';
import { LARGEST_VALUE, type BlowUp } from '../../scheme/failures';
import type { CountedSolver } from '../../scheme/solver';
import type { Pace } from '../../scheme/step-control';

export type Fault = Omit<BlowUp, 'courant'>;

/** What a scheme tells the solver during a step. */
export interface Watcher {
  /** Throws if there is a fault. */
  stopOn(fault?: Fault): void;
  /** Throws for a pressure solve whose loop did not end. */
  giveUp(solver: CountedSolver, loop: 'newton' | 'linear'): never;
  count(solver: CountedSolver, newtonSteps: number, iterations: number): void;
}

export interface StepResult {
  next: WholeState<Float64Array>;
  /** The part of a record that is about the bodies. */
  forces: number[];
  /** Through each section, at the end of the step. */
  discharges?: number[];
  /** The depth that each cell has had from outside the domain, and given to there. */
  exchanged?: Float64Array[];
}

/** One scheme on the CPU. */
export interface Stepper {
  paceOf(state: WholeState<Float64Array>): Pace;
  step(state: WholeState<Float64Array>, time: number, dt: number, watcher: Watcher): StepResult;
  touch(state: WholeState<Float64Array>, splats: Splat[]): WholeState<Float64Array>;
}

export function findOverflow({ sigma, momentum }: State<Float64Array>): Fault | undefined {
  const cells = [sigma, ...momentum].map((field) => field.findIndex((value) => !(Math.abs(value) < LARGEST_VALUE)));
  const found = cells.filter((cell) => cell >= 0);
  return found.length > 0 ? { symptom: 'overflow', cell: Math.min(...found) } : undefined;
}

export function findVacuum({ gas, rest, wetting }: Model, sigma: Float64Array, least = 0): Fault | undefined {
  if (wetting) return undefined;
  const cell = sigma.findIndex((value, i) => inertia(gas, value, rest?.[i]) <= least);
  return cell >= 0 ? { symptom: 'vacuum', cell } : undefined;
}
