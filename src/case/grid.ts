import { InputError } from '../common/errors';
import { formatNumber } from '../common/format';
import { planAxis, plannedCells, type Focus } from '../model/focus';
import { AXIS_NAMES } from '../model/grid';
import { checkAxes, refuseIf } from './refusals';
import { MOST_CELLS_AN_AXIS, type Case, type ParsedCase } from './schema';
import { withNamedSides } from './sides';

function cellsRound(focus: Focus, lower: number[], upper: number[]): number[] {
  for (const key of ['lower', 'upper'] as const) checkAxes(`grid.focus.${key}`, focus[key], lower.length);
  return lower.map((_, axis) => {
    const from = focus.lower[axis];
    const to = focus.upper[axis];
    const name = AXIS_NAMES[axis];
    refuseIf(from >= to, `grid.focus.upper must exceed grid.focus.lower, but ${name} runs from ${from} to ${to}`);
    refuseIf(
      from < lower[axis] || to > upper[axis],
      `grid.focus must lie in the domain, but its ${name} runs from ${from} to ${to}, and that of the grid from ${lower[axis]} to ${upper[axis]}`,
    );
    const count = plannedCells(planAxis([lower[axis], upper[axis]], focus, axis));
    refuseIf(
      count > MOST_CELLS_AN_AXIS,
      `grid.focus.spacing is ${focus.spacing}, which makes ${formatNumber(count, 2)} cells along ${name}. Check its units`,
    );
    return count;
  });
}

/** A case that has been resolved before has the cells that its focus makes. */
export function resolveGrid({ cells, focus, ...given }: ParsedCase['grid'], sides: Case['sides']): Case['grid'] {
  const axes = cells ?? focus?.lower;
  if (!axes) throw new InputError('grid.cells is missing. Give it, or grid.focus for a stretched grid');
  for (const [key, entries] of Object.entries(given)) checkAxes(`grid.${key}`, entries, axes.length);
  const {
    lower = axes.map(() => 0),
    upper = axes.map(() => 1),
    boundary = axes.map(() => 'periodic' as const),
  } = given;
  const axis = lower.findIndex((from, i) => from >= upper[i]);
  if (axis >= 0) {
    throw new InputError(
      `grid.upper must exceed grid.lower, but ${AXIS_NAMES[axis]} runs from ${lower[axis]} to ${upper[axis]}` +
        (given.upper ? (given.lower ? '' : ', as grid.lower is 0 by default') : ', as grid.upper is 1 by default'),
    );
  }
  const counts = focus ? cellsRound(focus, lower, upper) : cells!;
  refuseIf(
    cells && String(cells) !== String(counts),
    'grid.focus decides the number of cells, so leave out grid.cells. To refine the grid, set grid.focus.spacing',
  );
  return { cells: counts, lower, upper, boundary: withNamedSides(boundary, sides), ...(focus && { focus }) };
}
