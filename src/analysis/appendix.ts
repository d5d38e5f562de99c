import { range, sum } from 'd3-array';
import { abscissae, type Tableau } from '../scheme/tableau';

/**
 * The coefficients b⁽ⁿ⁾ᵢ of the modified equation, as the paper's appendix prints them, by the name `bn_i`. They are
 * written for three stages, so there are none for more. In b⁽⁴⁾₁ the index of ã₃ᵢ is taken as that of its sum, j.
 */
export function appendixCoefficients({ explicit, implicit }: Tableau): Record<string, number> | undefined {
  if (explicit.b.length > 3) return undefined;
  // Indices count from 1, as in print. A `t` stands for a tilde.
  const matrix =
    (rows: number[][]) =>
    (i: number, j: number): number =>
      rows[i - 1]?.[j - 1] ?? 0;
  const vector =
    (entries: number[]) =>
    (i: number): number =>
      entries[i - 1] ?? 0;
  const [a, at] = [implicit.a, explicit.a].map(matrix);
  const [w, wt, c, ct] = [implicit.b, explicit.b, abscissae(implicit.a), abscissae(explicit.a)].map(vector);
  const over = (from: number, to: number, term: (index: number) => number): number => sum(range(from, to + 1), term);
  const trace = (stages: number): number => over(1, stages, (i) => a(i, i));
  const ac = (j: number): number => over(1, j, (i) => a(j, i) * c(i));
  const aac = (k: number): number => over(1, k, (j) => a(k, j) * ac(j));
  const mixed = over(1, 3, (j) => at(3, j) * c(j) + a(3, j) * ct(j));

  return {
    b2_1: wt(2) * ct(2) - 1 / 2,
    b2_2: wt(1) * c(1) + wt(2) * c(2) + w(2) * ct(2) - 1,
    b2_3: w(1) * c(1) + w(2) * c(2) - 1 / 2,
    b3_1: 1 / 2 - (wt(2) * ct(2) * trace(2) + wt(3) * mixed + w(3) * ct(2) * at(3, 2)),
    b3_2: 1 / 6 - wt(3) * ct(2) * at(3, 2),
    b3_3: 1 / 2 - (over(1, 3, (i) => wt(i) * ac(i)) + w(2) * ct(2) * trace(2) + w(3) * mixed),
    b3_4: 1 / 6 - over(1, 3, (i) => w(i) * ac(i)),
    b4_1:
      wt(2) * ct(2) * (a(1, 1) * trace(2) + a(2, 2) ** 2) +
      wt(3) *
        (over(1, 2, (j) => at(3, j) * ac(j)) +
          a(3, 2) * ct(2) * trace(2) +
          a(3, 3) * over(1, 2, (i) => at(3, i) * c(i)) +
          over(2, 3, (j) => a(3, j) * ct(j))) +
      w(3) * at(3, 2) * ct(2) * trace(3) -
      1 / 4,
    b4_2: wt(3) * at(3, 2) * at(2, 1) * trace(3) - 1 / 6,
    b4_3:
      over(1, 3, (k) => wt(k) * aac(k)) +
      over(2, 3, (k) => w(k) * (over(1, k - 1, (j) => at(k, j) * ac(j)) + at(2, 1) * a(k, 2) * trace(2))) +
      w(3) * a(3, 3) * over(1, 2, (j) => at(3, j) * c(j) + a(3, j + 1) * ct(j + 1)) -
      1 / 6,
    b4_4: over(1, 3, (k) => w(k) * aac(k)) - 1 / 24,
  };
}
