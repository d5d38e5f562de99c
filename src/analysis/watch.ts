import { RunError } from '../common/errors';
import { formatNumber } from '../common/format';
import type { WholeState } from '../model/fields';
import { timeUnit } from '../model/units';
import type { Problem } from '../scheme/problem';
import type { Backend, Progress } from '../scheme/solver';
import { backflowWarnings } from './backflow';
import { longStepWarnings } from './flood-warnings';
import { weakForceWarnings } from './precision-warnings';
import { findRunaway, mayRunAway } from './runaway';

/** A flow that may run away is looked at after so many steps, and then whenever they have doubled. */
const FIRST_LOOK = 256;

/** Looks for what shows only as a run goes on. The problem, the states and the progress are in the solver's terms. */
export class Watch {
  private nextLook = FIRST_LOOK;

  constructor(
    private readonly problem: Problem,
    private readonly backend: Backend['kind'],
    private readonly warnings: string[],
  ) {}

  /** Adds the warnings that a state calls for, each once. */
  inspect(state: WholeState, progress: Progress): void {
    const { problem } = this;
    const { time, steps } = progress;
    if (steps === 0) return;
    const found = [
      ...(this.backend === 'gpu' ? weakForceWarnings(problem, state, time / steps) : []),
      ...backflowWarnings(problem, state),
      ...longStepWarnings(problem, state),
      findRunaway(problem, state, progress)?.warning ?? [],
    ].flat();
    this.warnings.push(...found.filter((text) => !this.warnings.includes(text)));
  }

  /** Now and then reads the state, and throws if the run can no longer reach its end. */
  async follow(progress: Progress, read: () => Promise<WholeState>): Promise<void> {
    const { problem } = this;
    const { time, steps } = progress;
    if (steps < this.nextLook || !mayRunAway(problem)) return;
    this.nextLook = 2 * steps;
    const { endlessIn } = findRunaway(problem, await read(), progress) ?? {};
    if (endlessIn)
      throw new RunError(
        `The run was given up after step ${steps}, at t = ${formatNumber(time * timeUnit(problem.units), 6)}: the speed is growing without bound in ${endlessIn}, and the steps shrink with it.\n` +
          'Likely cause: force feeds on the speed that it gives. If it is meant as a drag, check its sign.',
      );
  }
}
