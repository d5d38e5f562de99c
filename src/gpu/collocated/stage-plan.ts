import { isStifflyAccurate, throughStages, type Tableau } from '../../scheme/tableau';

/** The weight with which a stage's term goes into the buffer of a later stage: an entry of the tableau. */
export interface Share {
  buffer: number;
  weight: number;
  /** Whether it is the first term of that stage, which then starts from Wⁿ. */
  starts?: boolean;
}

/** What is done to the stage in `buffer`: copy it into the later ones, add its explicit terms to them, or solve it. */
export type Operation = { buffer: number; shares: Share[] } & (
  { kind: 'start' } | { kind: 'explicit' } | { kind: 'solve'; diagonal: number; startWeight: number }
);

/** Buffer 0 holds Wⁿ, and stays whole. Each other collects the known terms of one stage, and the last ends as Wⁿ⁺¹. */
export interface StagePlan {
  buffers: number;
  /** The buffer of each stage. */
  stageBuffers: number[];
  operations: Operation[];
}

export function needed(shares: Share[]): Share[] {
  return shares.filter(({ weight }) => weight !== 0);
}

/** Turns any tableau of type A or CK, or a purely explicit one, into operations on buffers. */
export function planStages(tableau: Tableau): StagePlan {
  const { explicit, implicit } = tableau;
  const solvesFirst = implicit.a[0][0] !== 0;
  const rows = implicit.a.map((row, k) => ({ explicit: explicit.a[k], implicit: row }));
  if (!isStifflyAccurate(tableau)) rows.push({ explicit: explicit.b, implicit: implicit.b });
  const bufferOf = (k: number): number => k + Number(solvesFirst);
  const sharesOf = (l: number, half: 'explicit' | 'implicit', scale = 1): Share[] =>
    rows.map((row, k) => ({ buffer: bufferOf(k), weight: scale * row[half][l] })).slice(l + 1);

  const isBare = (k: number): boolean =>
    [...rows[k].explicit, ...rows[k].implicit.slice(0, k)].every((weight) => weight === 0);

  const operations: Operation[] = [];
  const startsByItself = solvesFirst || needed(sharesOf(0, 'implicit')).length > 0;
  if (startsByItself) {
    const shares = solvesFirst ? rows.map((_, k) => ({ buffer: bufferOf(k), weight: 0 })) : sharesOf(0, 'implicit');
    operations.push({ kind: 'start', buffer: 0, shares });
  }
  implicit.a.forEach((row, k) => {
    const buffer = bufferOf(k);
    const diagonal = row[k];
    if (diagonal !== 0) {
      // The solve changes the stage by a_kk times its implicit term.
      const shares = needed(sharesOf(k, 'implicit', 1 / diagonal));
      operations.push({
        kind: 'solve',
        buffer,
        shares,
        diagonal,
        startWeight: throughStages(implicit, row.with(k, 0)).ofStart,
      });
    }
    // A stage that gets no term at all must still be started.
    const shares = sharesOf(k, 'explicit').filter(
      ({ buffer: later, weight }) => weight !== 0 || (k === 0 && !startsByItself && isBare(later)),
    );
    if (shares.length > 0) operations.push({ kind: 'explicit', buffer, shares });
  });
  const started = new Set<number>();
  for (const share of operations.flatMap(({ shares }) => shares)) {
    share.starts = !started.has(share.buffer);
    started.add(share.buffer);
  }
  return { buffers: bufferOf(rows.length), stageBuffers: implicit.a.map((_, k) => bufferOf(k)), operations };
}
