import { implicitViscosity } from './diffusion';
import type { Problem } from './problem';
import { butcher, implicitStageCount, TABLEAUX, type Tableau } from './tableau';

/**
 * That of the staggered scheme is `fast442` with another last implicit row, which makes the pressure second order as ε → 0.
 * It is linearly stable at every Mach number.
 */
export const STAGGERED_TABLEAU: Tableau = {
  explicit: TABLEAUX.fast442.explicit,
  implicit: butcher([[], [0, 1 / 4], [0, 0, 1 / 3], [0, 0, 0, 1 / 2], [0, 0, 6 / 5, -3 / 5, 2 / 5]]),
};

/** Each stage goes from the start of the step, with the explicit terms of the stage before it. Only the last weighs the others. */
export interface Stage {
  /** From 1. Stage 0 is the start. */
  number: number;
  /** As shares of Δt: how far it goes, and its implicit part τ. */
  share: number;
  diagonal: number;
  /** That of its implicit terms in the whole step; and the weight and the diagonal of the stage before. */
  weight: number;
  earlierWeight: number;
  earlierDiagonal: number;
  isLast: boolean;
  /** Otherwise it keeps the pressure of the step before. */
  solves: boolean;
}

export const STAGES: Stage[] = [1, 2, 3, 4].map((number) => {
  const { explicit, implicit } = STAGGERED_TABLEAU;
  return {
    number,
    share: explicit.a[number][number - 1],
    diagonal: implicit.a[number][number],
    weight: implicit.b[number],
    earlierWeight: implicit.b[number - 1],
    earlierDiagonal: implicit.a[number - 1][number - 1],
    isLast: number === implicit.b.length - 1,
    solves: true,
  };
});

/** Only the last of these solves for the pressure, and finds its mean over the step. The velocity is still of second order. */
const PROJECTING_ONCE: Stage[] = STAGES.map((stage) => ({
  ...stage,
  diagonal: stage.share,
  weight: Number(stage.isLast),
  earlierWeight: 0,
  solves: stage.isLast,
}));

/** An implicit viscosity would be of first order in those of one projection. */
export function stagesOf(problem: Problem): Stage[] {
  return problem.projectsOnce && implicitViscosity(problem) === 0 ? PROJECTING_ONCE : STAGES;
}

export function solvesInStep(problem: Problem): number {
  return problem.isStaggered
    ? stagesOf(problem).filter(({ solves }) => solves).length
    : implicitStageCount(problem.tableau);
}
