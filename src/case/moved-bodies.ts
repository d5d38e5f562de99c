import { median } from '../common/field';
import { facesOf } from '../mesh/cut-cells';
import { distanceFrom } from '../mesh/mover-surface';
import type { Position } from '../model/bodies';
import type { Solids } from '../model/domain';
import type { WholeState } from '../model/fields';
import { centres, edges, spacing, stride, type Grid } from '../model/grid';
import { indicesOf } from '../model/layout';
import type { Model } from '../model/model';
import { positionAt } from '../model/positions';
import type { Calibration } from './calibration';

/** Of each of the movers of a model in the terms of its case, from a solver's state and the time of the case. */
export function positionsIn(
  model: Model,
  { units }: Pick<Calibration, 'units'>,
  state: Pick<WholeState, 'staggered'>,
  time: number,
): Position[] {
  const springs = state.staggered && Array.from(state.staggered.springs, (value) => value * units.length);
  return model.movers.map((mover) => positionAt(model, mover, time, springs));
}

/** In place. A face or a cell is open by a share that rises from 0 to 1 over the cell's width round the surface. */
function layBody(grid: Grid, solids: Solids, body: number, distanceOf: (point: number[]) => number): void {
  const { layout, owner, fraction, depths, apertures } = solids;
  const { indexOf, above } = indicesOf(layout);
  const width = Math.min(...spacing(grid));
  const [middles, sides] = [centres, edges].map((along) => grid.cells.map((_, axis) => along(grid, axis)));
  const steps = grid.cells.map((_, axis) => stride(grid, axis));
  const openShare = (distance: number): number => median(0, 1, 0.5 + distance / width);
  for (let cell = 0; cell < owner.length; cell++) {
    const place = steps.map((step, axis) => Math.floor(cell / step) % grid.cells[axis]);
    const centre = place.map((i, axis) => middles[axis][i]);
    const distance = distanceOf(centre);
    if (distance <= 0) owner[cell] ||= body + 1;
    fraction[cell] *= openShare(distance);
    if (fraction[cell] === 0) for (const [axis, face] of facesOf(layout, cell)) apertures[axis][face] = 0;
    depths[cell] = median(depths[cell], 1, -distance / width);
    place.forEach((i, axis) => {
      const isFar = Math.abs(distance) > width + centre[axis] - sides[axis][i];
      const shareAt = (side: number): number =>
        openShare(isFar ? distance : distanceOf(centre.with(axis, sides[axis][side])));
      apertures[axis][indexOf[cell]] *= shareAt(i);
      if (i === grid.cells[axis] - 1 && layout.ghosts[axis])
        apertures[axis][above[axis][indexOf[cell]]] *= shareAt(i + 1);
    });
  }
}

/** For results: the model with its movers laid into its solids at these positions. They get no `walls`. */
export function withMoversAt<Given extends Model>(model: Given, positions: Position[]): Given {
  if (model.movers.length === 0) return model;
  const { owner, fraction, depths, apertures } = model.solids!;
  const solids = {
    ...model.solids!,
    ...{ owner: owner.slice(), fraction: fraction.slice(), depths: depths.slice() },
    apertures: apertures.map((own) => own.slice()),
  };
  model.movers.forEach((mover, i) => layBody(model.grid, solids, mover.body, distanceFrom(mover, positions[i])));
  return { ...model, solids };
}

/** The same, where a solver's state has them at a time of the case. */
export function modelAt<Given extends Model>(
  model: Given,
  calibration: Pick<Calibration, 'units'>,
  state: Pick<WholeState, 'staggered'>,
  time: number,
): Given {
  return withMoversAt(model, positionsIn(model, calibration, state, time));
}
