import { threeAxes } from '../../model/grid';
import type { Side } from '../../model/sides';
import { implicitTermsOf } from '../../scheme/diffusion';
import type { Problem } from '../../scheme/problem';
import { STAGES, type Stage } from '../../scheme/stages';
import type { Bindings, Dispatch } from '../device/workspace';
import { EllipticSolver } from '../elliptic/solver';
import type { Allowance } from '../step/budget';
import type { Part } from '../step/stepper';
import { CELLS, FACES, type Kernels } from './kernels';

/** Several times what that solve needs. The cycles that are left over return at once. */
const MOST_RESISTANCE_CYCLES = 100;

/** The dispatches of implicit viscosity and diffusion. In the allowance, the solves of each kind come after those of the pressure. */
export class ImplicitDiffusion {
  private readonly onFaces?: EllipticSolver;

  constructor(
    private readonly kernels: Kernels,
    private readonly problem: Problem,
    private readonly onCells: EllipticSolver,
  ) {
    if (implicitTermsOf(problem).viscosity)
      this.onFaces = new EllipticSolver(kernels.workspace, problem, kernels.tuning, 'faces');
  }

  /** What must run once, before the first step. */
  prepare(bindings: Bindings): Dispatch[] {
    const allowance = { newtonSteps: 1, iterations: new Array<number>(2 * STAGES.length).fill(MOST_RESISTANCE_CYCLES) };
    return this.ofVelocity(STAGES[0], bindings, true).flatMap((solve) => solve(allowance));
  }

  ofVelocity(
    { number }: Stage,
    bindings: Bindings,
    FINDS_RESISTANCE = false,
  ): ((allowance: Allowance) => Dispatch[])[] {
    const { onFaces, kernels } = this;
    if (!onFaces) return [];
    return this.problem.grid.cells.map((_, AXIS) => {
      const [MIRRORS_BELOW, MIRRORS_ABOVE] = this.onSides((side) => side.viscousVelocity[AXIS].a);
      const constants = { ...onFaces.constants, AXIS, MIRRORS_BELOW, MIRRORS_ABOVE, FINDS_RESISTANCE };
      // The resistances are those of what stays in its place.
      if (FINDS_RESISTANCE) Object.assign(constants, { MOVES: false });
      const [linearise, correct] = ['linearise', 'correct'].map((name) =>
        kernels.over(FACES, `viscosity:${name}`, { ...bindings, ...onFaces.fields }, constants),
      );
      return onFaces.solve(STAGES.length + number - 1, linearise, correct, true);
    });
  }

  ofTracers(stage: Stage, bindings: Bindings): Part[] {
    const { tracerBounds, diffusivities } = this.problem;
    return tracerBounds.flatMap((bounds, number) => {
      if (!implicitTermsOf(this.problem).tracers[number]) return [];
      const [heldBelow, heldAbove] = this.onSides(({ opening, holding }) =>
        Number(Boolean(opening?.givesTracers[number] || holding?.tracers.includes(number))),
      );
      const tracer = { ...bounds, number, heldBelow, heldAbove, diffusivity: diffusivities[number] };
      const [linearise, correct] = ['linearise', 'correct'].map((name) =>
        this.kernels.over(CELLS, `diffusion:${name}`, { ...bindings, tracer }),
      );
      return [this.onCells.solve(2 * STAGES.length + stage.number - 1, linearise, correct, true)];
    });
  }

  /** A vector for the lower sides, and one for the upper. */
  private onSides(valueOf: (side: Side) => number): number[][] {
    return [0, 1].map((upper) =>
      threeAxes(
        this.problem.sides.map((pair) => valueOf(pair[upper])),
        0,
      ),
    );
  }
}
