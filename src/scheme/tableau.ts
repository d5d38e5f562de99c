/** One half of a double Butcher tableau: the square matrix `a` and the weights `b` (the paper's ω). */
export interface Butcher {
  a: number[][];
  b: number[];
}

/** An IMEX Runge–Kutta scheme: `explicit` advances advection, `implicit` advances sound. */
export interface Tableau {
  explicit: Butcher;
  implicit: Butcher;
}

const ARS_GAMMA = 1 - Math.SQRT1_2;
const ARS_DELTA = 1 - 1 / (2 * ARS_GAMMA);
const PR_GAMMA = Math.SQRT1_2;
const PR_DELTA = 1 - 1 / (2 * PR_GAMMA);

/** Pads the rows of a lower triangle with zeros. The weights default to the last row. */
export function butcher(rows: number[][], weights: number[] = rows[rows.length - 1]): Butcher {
  const padded = (row: number[]): number[] => rows.map((_, column) => row[column] ?? 0);
  return { a: rows.map(padded), b: padded(weights) };
}

const HEUN = butcher([[], [1]], [1 / 2, 1 / 2]);

/** The five tableaux of the paper's appendix, ARS(4,4,3) of Ascher, Ruuth and Spiteri (1997), and that of the fast preset. */
export const TABLEAUX = {
  euler111: { explicit: butcher([[], [1]]), implicit: butcher([[], [0, 1]]) },
  ars222: {
    explicit: butcher([[], [ARS_GAMMA], [ARS_DELTA, 1 - ARS_DELTA]]),
    implicit: butcher([[], [0, ARS_GAMMA], [0, 1 - ARS_GAMMA, ARS_GAMMA]]),
  },
  pr222: { explicit: HEUN, implicit: butcher([[1 - PR_GAMMA], [PR_GAMMA - PR_DELTA, PR_DELTA]], [1 / 2, 1 / 2]) },
  jin222: { explicit: HEUN, implicit: butcher([[-1], [1, 1]], [1 / 2, 1 / 2]) },
  cn222: {
    // The paper prints the last explicit row as (1, 1, 0), which does not sum to its c = 1.
    explicit: butcher([[], [1 / 2], [0, 1]]),
    implicit: butcher([[], [0, 1 / 2], [1 / 2, 0, 1 / 2]]),
  },
  ars443: {
    explicit: butcher([[], [1 / 2], [11 / 18, 1 / 18], [5 / 6, -5 / 6, 1 / 2], [1 / 4, 7 / 4, 3 / 4, -7 / 4]]),
    implicit: butcher([[], [0, 1 / 2], [0, 1 / 6, 1 / 2], [0, -1 / 2, 1 / 2, 1 / 2], [0, 3 / 2, -3 / 2, 1 / 2, 1 / 2]]),
  },
  // Its explicit half is fourth order on linear advection, with the stable region of the classical Runge–Kutta method.
  // Each stage feeds only the next, which moves the fewest bytes. Its implicit half is L-stable.
  fast442: {
    explicit: butcher([[], [1 / 4], [0, 1 / 3], [0, 0, 1 / 2], [0, 0, 0, 1]]),
    implicit: butcher([[], [0, 1 / 4], [0, 0, 1 / 3], [0, 0, 0, 1 / 2], [0, 0, 3 / 4, 0, 1 / 4]]),
  },
} satisfies Record<string, Tableau>;

export type TableauName = keyof typeof TABLEAUX;
export const TABLEAU_NAMES = Object.keys(TABLEAUX) as TableauName[];

/** The paper's "globally stiffly accurate": the last stage is the new solution. */
export function isStifflyAccurate({ explicit, implicit }: Tableau): boolean {
  return [explicit, implicit].every(({ a, b }) =>
    b.every((weight, l) => Math.abs(weight - a[b.length - 1][l]) < 1e-14),
  );
}

export function abscissae(a: number[][]): number[] {
  return a.map((row) => row.reduce((sum, value) => sum + value, 0));
}

/** When in a step each stage's explicit terms are taken, as a share of Δt. */
export function stageTimes({ explicit }: Tableau): number[] {
  return abscissae(explicit.a);
}

/** The stages that solve for a pressure: all of type A, all but the first of type CK. */
export function implicitStageCount({ implicit }: Tableau): number {
  return implicit.a.filter((row, k) => row[k] !== 0).length;
}

export function largestDiagonal({ implicit }: Tableau): number {
  return Math.max(...implicit.a.map((row, k) => Math.abs(row[k])));
}

/**
 * Writes a row of implicit weights as a combination of the rows of the implicit stages: `weights` = Aᵀ`ofStages`.
 * That turns terms in 1/ε² into differences of stage values. In type CK the first stage solves nothing, so its
 * weight may not be covered; the rest is `ofStart`.
 */
export function throughStages(implicit: Butcher, weights: number[]): { ofStages: number[]; ofStart: number } {
  const rest = [...weights];
  const ofStages = weights.map(() => 0);
  for (let k = weights.length - 1; k >= 0; k--) {
    if (implicit.a[k][k] === 0) return { ofStages, ofStart: rest[k] };
    ofStages[k] = rest[k] / implicit.a[k][k];
    for (let l = 0; l <= k; l++) rest[l] -= ofStages[k] * implicit.a[k][l];
  }
  return { ofStages, ofStart: 0 };
}
