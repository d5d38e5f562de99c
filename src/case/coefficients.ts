import { InputError } from '../common/errors';
import { formatNumber } from '../common/format';
import { COEFFICIENT_TOLERANCE, tableauFault } from '../scheme/order-conditions';
import { abscissae, butcher, TABLEAUX, type Butcher, type Tableau, type TableauName } from '../scheme/tableau';
import { constantsIn, type Evaluate } from './constants';
import type { Coefficients } from './schema';

function evaluateRow(row: (number | string)[], place: string, evaluate: Evaluate): number[] {
  return row.map((entry, i) => {
    const value = evaluate(String(entry), `${place}[${i}]`);
    if (!Number.isFinite(value)) throw new InputError(`${place}[${i}] is ${value}`);
    return value;
  });
}

function evaluateHalf(half: Coefficients['explicit'], stages: number, place: string, evaluate: Evaluate): Butcher {
  const { a, b, c = b } = half;
  if ([a, b, c].some(({ length }) => length !== stages) || a.some(({ length }) => length > stages)) {
    throw new InputError(
      `${place}: both halves need ${stages} rows in a, of at most ${stages} entries, and ${stages} entries in b and c`,
    );
  }
  const rows = a.map((row, k) => evaluateRow(row, `${place}.a[${k}]`, evaluate));
  const sums = abscissae(rows);
  const wrong = evaluateRow(half.c ?? [], `${place}.c`, evaluate).findIndex(
    (value, k) => Math.abs(value - sums[k]) > COEFFICIENT_TOLERANCE,
  );
  if (wrong >= 0) {
    throw new InputError(
      `${place}: row ${wrong + 1} of a sums to ${formatNumber(sums[wrong], 8)}, but its c is ${c[wrong]}`,
    );
  }
  return butcher(rows, evaluateRow(b, `${place}.b`, evaluate));
}

/** A built-in tableau, or a user's own after every check. Its entries may name the constants of its case. */
export function resolveTableau(definition: { scheme: { tableau: TableauName | Coefficients } }): Tableau {
  const choice = definition.scheme.tableau;
  if (typeof choice === 'string') return TABLEAUX[choice];
  const stages = choice.explicit.a.length;
  const evaluate = constantsIn(definition);
  const tableau = {
    explicit: evaluateHalf(choice.explicit, stages, 'scheme.tableau.explicit', evaluate),
    implicit: evaluateHalf(choice.implicit, stages, 'scheme.tableau.implicit', evaluate),
  };
  const fault = tableauFault(tableau, choice.order ?? 1);
  if (fault) throw new InputError(`scheme.tableau: ${fault}`);
  return tableau;
}

/** With numbers for its entries, so that it means the same in any case. */
export function withNumbers(coefficients: Coefficients, evaluate: Evaluate): Coefficients {
  const [explicit, implicit] = (['explicit', 'implicit'] as const).map((half) => {
    const { a, b, c } = coefficients[half];
    const row = (entries: (number | string)[], key: string): number[] =>
      evaluateRow(entries, `scheme.tableau.${half}.${key}`, evaluate);
    return { a: a.map((entries, k) => row(entries, `a[${k}]`)), b: row(b, 'b'), ...(c && { c: row(c, 'c') }) };
  });
  return { ...coefficients, explicit, implicit };
}
