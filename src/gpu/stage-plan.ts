import { isStifflyAccurate, throughStages, type Tableau } from '../scheme/tableau';

/** A share of a term, for the buffer of a later stage. */
export interface Share {
  buffer: number;
  weight: number;
}

export type Operation =
  | { kind: 'start' | 'advect'; buffer: number; shares: Share[]; startsStages: boolean }
  | { kind: 'solve'; buffer: number; shares: Share[]; diagonal: number; startWeight: number };

/** Buffer 0 holds Wⁿ, and stays whole. Each other collects the known terms of one stage, and the last ends as Wⁿ⁺¹. */
export interface StagePlan {
  buffers: number;
  operations: Operation[];
}

/** Turns any tableau of type A or CK into operations on buffers. */
export function planStages(tableau: Tableau): StagePlan {
  const { explicit, implicit } = tableau;
  const stages = implicit.b.length;
  const solvesFirst = implicit.a[0][0] !== 0;
  const allRows = implicit.a.map((row, k) => ({ k, explicit: explicit.a[k], implicit: row }));
  if (!isStifflyAccurate(tableau)) allRows.push({ k: stages, explicit: explicit.b, implicit: implicit.b });
  const rows = allRows.slice(solvesFirst ? 0 : 1).map((row, i) => ({ ...row, buffer: i + 1 }));

  const sharesOf = (l: number, half: 'explicit' | 'implicit', scale = 1): Share[] =>
    rows.filter(({ k }) => k > l).map((row) => ({ buffer: row.buffer, weight: scale * row[half][l] }));
  const needed = (shares: Share[]): Share[] => shares.filter(({ weight }) => weight !== 0);

  const operations: Operation[] = [];
  if (solvesFirst) {
    operations.push({
      kind: 'start',
      buffer: 0,
      shares: rows.map(({ buffer }) => ({ buffer, weight: 0 })),
      startsStages: true,
    });
  } else if (needed(sharesOf(0, 'implicit')).length > 0) {
    operations.push({ kind: 'start', buffer: 0, shares: sharesOf(0, 'implicit'), startsStages: true });
    operations.push({ kind: 'advect', buffer: 0, shares: needed(sharesOf(0, 'explicit')), startsStages: false });
  } else {
    operations.push({ kind: 'advect', buffer: 0, shares: sharesOf(0, 'explicit'), startsStages: true });
  }

  for (const { k, buffer, implicit: row } of rows.filter(({ k }) => k < stages)) {
    const diagonal = row[k];
    const startWeight = throughStages(implicit, row.with(k, 0)).ofStart;
    // The solve changes the stage by a_kk times its implicit term.
    operations.push({
      kind: 'solve',
      buffer,
      diagonal,
      startWeight,
      shares: needed(sharesOf(k, 'implicit', 1 / diagonal)),
    });
    operations.push({ kind: 'advect', buffer, shares: needed(sharesOf(k, 'explicit')), startsStages: false });
  }
  return {
    buffers: rows.length + 1,
    operations: operations.filter(({ kind, shares }) => kind === 'solve' || shares.length > 0),
  };
}
