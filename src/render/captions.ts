import { isWater } from '../case/equations';
import { stencilOf } from '../case/presets';
import type { Case } from '../case/schema';
import { isStaggered } from '../case/scheme-choice';
import { formatCells, formatNumber } from '../common/format';
import { centres, describePlace, type Grid } from '../model/grid';
import type { Slice } from '../model/slice';
import { describeWaves } from '../model/wave-parameter';

export function describeScheme(definition: Case, isOnFaces = isStaggered(definition)): string {
  const { scheme } = definition;
  const { method, order, shocks, tableau, reconstruction } = scheme;
  if (isOnFaces) return shocks ? 'staggered, shocks' : 'staggered';
  const high =
    stencilOf(definition).flux === 'skew'
      ? 'fast preset'
      : `high order${reconstruction === 'cweno' ? ' with WENO' : ''}`;
  const space = order === 'high' ? high : `slopes ${reconstruction}`;
  const time = `${method === 'explicit' ? 'explicit ' : ''}${typeof tableau === 'object' ? (tableau.name ?? 'own tableau') : tableau}`;
  return [time, space, ...(shocks ? ['shocks'] : [])].join(', ');
}

export function describeSlice(grid: Grid, { normal, layer }: Slice): string {
  return describePlace(grid, normal, centres(grid, normal)[layer]);
}

export function caption(definition: Case, time: number, slice?: Slice): string {
  const { grid, gamma } = definition;
  const state = `t = ${formatNumber(time, 6)}, ${describeWaves(definition)}${isWater(definition) ? '' : `, γ = ${formatNumber(gamma)}`}`;
  const layer = grid.cells.length === 3 && slice ? [`slice ${describeSlice(grid, slice)}`] : [];
  return [state, ...layer, `${formatCells(grid.cells)} cells`].join('  ·  ');
}
