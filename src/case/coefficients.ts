import { InputError } from '../common/errors';
import { formatNumber } from '../common/format';
import { evaluateConstant } from '../expression/rows';
import { COEFFICIENT_TOLERANCE, tableauFault } from '../scheme/order-conditions';
import { abscissae, butcher, TABLEAUX, type Butcher, type Tableau, type TableauName } from '../scheme/tableau';
import type { Coefficients } from './schema';

function evaluateRow(row: (number | string)[], place: string): number[] {
  return row.map((entry, i) => {
    const value = evaluateConstant(String(entry), `${place}[${i}]`);
    if (!Number.isFinite(value)) throw new InputError(`${place}[${i}] is ${value}`);
    return value;
  });
}

function evaluateHalf(half: Coefficients['explicit'], stages: number, place: string): Butcher {
  const { a, b, c = b } = half;
  if ([a, b, c].some(({ length }) => length !== stages) || a.some(({ length }) => length > stages)) {
    throw new InputError(
      `${place}: both halves need ${stages} rows in a, of at most ${stages} entries, and ${stages} entries in b and c`,
    );
  }
  const rows = a.map((row, k) => evaluateRow(row, `${place}.a[${k}]`));
  const sums = abscissae(rows);
  const wrong = evaluateRow(half.c ?? [], `${place}.c`).findIndex(
    (value, k) => Math.abs(value - sums[k]) > COEFFICIENT_TOLERANCE,
  );
  if (wrong >= 0) {
    throw new InputError(
      `${place}: row ${wrong + 1} of a sums to ${formatNumber(sums[wrong], 8)}, but its c is ${c[wrong]}`,
    );
  }
  return butcher(rows, evaluateRow(b, `${place}.b`));
}

/** A built-in tableau, or a user's own after every check. */
export function resolveTableau(choice: TableauName | Coefficients): Tableau {
  if (typeof choice === 'string') return TABLEAUX[choice];
  const stages = choice.explicit.a.length;
  const tableau = {
    explicit: evaluateHalf(choice.explicit, stages, 'scheme.tableau.explicit'),
    implicit: evaluateHalf(choice.implicit, stages, 'scheme.tableau.implicit'),
  };
  const fault = tableauFault(tableau, choice.order ?? 1);
  if (fault) throw new InputError(`scheme.tableau: ${fault}`);
  return tableau;
}
