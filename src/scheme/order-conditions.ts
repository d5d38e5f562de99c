import { formatNumber } from '../common/format';
import { abscissae, throughStages, type Tableau } from './tableau';

/** Lets coefficients be typed with seven decimals. */
export const COEFFICIENT_TOLERANCE = 1e-6;

export interface OrderCondition {
  order: number;
  formula: string;
  value: number;
  target: number;
  holds: boolean;
}

const dot = (u: number[], v: number[]): number => u.reduce((sum, value, i) => sum + value * v[i], 0);

/** The conditions up to third order, coupling included. A tilde marks the explicit half, as in the paper. */
export function orderConditions({ explicit, implicit }: Tableau): OrderCondition[] {
  const halves = [
    { ...explicit, c: abscissae(explicit.a), names: { a: 'Ã', b: 'b̃', c: 'c̃' } },
    { ...implicit, c: abscissae(implicit.a), names: { a: 'A', b: 'b', c: 'c' } },
  ];
  const conditions: OrderCondition[] = [];
  const add = (order: number, formula: string, value: number, target: number): void => {
    conditions.push({ order, formula, value, target, holds: Math.abs(value - target) <= COEFFICIENT_TOLERANCE });
  };
  for (const { b, names } of halves) {
    add(1, `Σ ${names.b} = 1`, abscissae([b])[0], 1);
    for (const [i, u] of halves.entries()) {
      add(2, `${names.b}·${u.names.c} = 1/2`, dot(b, u.c), 1 / 2);
      for (const [j, v] of halves.entries()) {
        const product = u.c.map((c, k) => c * v.c[k]);
        const nested = u.a.map((row) => dot(row, v.c));
        if (j >= i) add(3, `${names.b}·(${u.names.c} ${v.names.c}) = 1/3`, dot(b, product), 1 / 3);
        add(3, `${names.b}·${u.names.a} ${v.names.c} = 1/6`, dot(b, nested), 1 / 6);
      }
    }
  }
  return conditions.sort((first, second) => first.order - second.order);
}

/** The order of accuracy, as far as it is checked: at most 3. */
export function orderOf(tableau: Tableau): number {
  return (orderConditions(tableau).find(({ holds }) => !holds)?.order ?? 4) - 1;
}

/** Why the solvers cannot run a tableau of at least the given order, or undefined when they can. */
export function tableauFault(tableau: Tableau, order: number): string | undefined {
  const { explicit, implicit } = tableau;
  const explicitRow = explicit.a.findIndex((row, k) => row.slice(k).some((value) => value !== 0));
  if (explicitRow >= 0) return `row ${explicitRow + 1} of explicit.a must be zero on and above the diagonal`;
  const implicitRow = implicit.a.findIndex((row, k) => row.slice(k + 1).some((value) => value !== 0));
  if (implicitRow >= 0) return `row ${implicitRow + 1} of implicit.a must be zero above the diagonal`;

  const diagonal = implicit.a.map((row, k) => row[k]);
  const singular = diagonal.indexOf(0, diagonal.length > 1 ? 1 : 0);
  if (singular >= 0) {
    return `implicit.a has a zero on the diagonal in row ${singular + 1}, so it is neither of type A (no zero there) nor of type CK (only the first of several)`;
  }

  const broken = orderConditions(tableau).find((condition) => condition.order <= order && !condition.holds);
  if (broken)
    return `the order ${broken.order} condition ${broken.formula} fails: it is ${formatNumber(broken.value, 8)}`;

  if (Math.abs(throughStages(implicit, implicit.b).ofStart) > COEFFICIENT_TOLERANCE) {
    return 'its implicit half amplifies fast sound without bound (R(∞) is infinite); let implicit.b be the last row of implicit.a';
  }
  return undefined;
}
