import { cross, minus, plus, scaled } from '../common/vector';
import { facetsOfBodies, slidingOn } from '../mesh/facets';
import { metricOf } from '../mesh/metric';
import { angleCount, type Position } from '../model/bodies';
import { inertia, pressureDeviation } from '../model/gas';
import { AXIS_NAMES, cellVolume, placeAt, spacing } from '../model/grid';
import { indicesOf, placeAlong } from '../model/layout';
import { viscosityOf, type Model } from '../model/model';
import { LOADS, pivotOf } from '../model/records';
import type { Reference } from '../model/reference';
import { rotationOf } from '../model/turns';
import { pressureUnit } from '../model/units';
import type { Calibration } from './calibration';
import { liftedFluid } from './lift';

/** The fluid's action on a body, in the units of the case. The moment has one entry in 2D. */
export type Loads = Record<(typeof LOADS)[number], number[]>;

/** The columns of a history that hold them. In 3D there is a plain `NAME.moment` too, which is that about z. */
export function loadColumns({ grid }: Pick<Model, 'grid'>, body: string): Record<keyof Loads, string[]> {
  const dimensions = grid.cells.length;
  const along = (load: string): string[] =>
    AXIS_NAMES.slice(0, dimensions).map((axis) => `${body}.${load}${axis.toUpperCase()}`);
  return {
    force: along('force'),
    friction: along('friction'),
    moment: dimensions === 3 ? along('moment') : dimensions === 2 ? [`${body}.moment`] : [],
  };
}

/** The solver measures the pressure from a level of its own. This adds the loads of that level. In water the whole pressure counts, as it has a true zero. */
function addLevel(loads: Loads[], model: Model, sigmaOffset: number, pivots: number[][]): void {
  const { grid, gas, water, solids } = model;
  const { rest } = liftedFluid(model);
  const { layout, walls, apertures, fraction } = solids!;
  const { cellOf, below } = indicesOf(solids!.layout);
  const levelIn = (cell: number): number =>
    water ? (water.gravity * inertia(gas, sigmaOffset, rest?.[cell]) ** 2) / 2 : pressureDeviation(gas, sigmaOffset);
  const areas = spacing(grid).map((width) => cellVolume(grid) / width);
  walls.faces.forEach((number, wall) => {
    const body = walls.bodies[wall];
    const axis = Math.floor(number / layout.count);
    const face = number % layout.count;
    const [lower, upper] = [cellOf[below[axis][face]], cellOf[face]].map((cell) =>
      fraction[cell] > 0 ? levelIn(cell) : 0,
    );
    if (body >= loads.length || lower === upper) return;
    const pushed = (1 - apertures[axis][face]) * areas[axis] * metricOf(model).area(axis, face) * (lower - upper);
    const force = areas.map((_, along) => (along === axis ? pushed : 0));
    const place = areas.map((_, along) => placeAt(grid, along, placeAlong(layout, face, along) + 0.5));
    loads[body].force = plus(loads[body].force, force);
    loads[body].moment = plus(loads[body].moment, cross(minus(place, pivots[body]), force));
  });
}

/**
 * The solver's friction is μ ∂u/∂n. On a surface that slides, the true stress has μ (∇u)ᵀn too. That adds up to no force,
 * but to the moment −μ ∮ n × u.
 */
function addSliding(loads: Loads[], model: Model): void {
  if (!model.solids!.walls.sliding.some(Boolean)) return;
  const slidingAt = slidingOn(model.solids!);
  const viscosity = viscosityOf(model) * model.gas.referenceDensity;
  facetsOfBodies(model).forEach((facets, body) => {
    for (const facet of facets)
      loads[body].moment = minus(loads[body].moment, scaled(cross(facet.area, slidingAt(facet)), viscosity));
  });
}

/** Turns the loads in a solver's record into those of the `stated` problem, with each moment about its body's reference point. `positions` has an entry for each body. */
export function loadConverter(
  model: Model,
  { units, sigmaOffset }: Calibration,
  references: Reference[],
): (recorded: number[], positions: (Position | undefined)[]) => Loads[] {
  const dimensions = model.grid.cells.length;
  const forceUnit = pressureUnit(units) * units.length ** (dimensions - 1);
  const pivots = model.bodies.map((_, body) => pivotOf(model, body));
  const zeros = model.grid.cells.map(() => 0);
  const unseen = pivots.map(() => ({ force: zeros, friction: zeros, moment: zeros.slice(0, angleCount(dimensions)) }));
  if (model.solids && pivots.length > 0) {
    addLevel(unseen, model, sigmaOffset, pivots);
    addSliding(unseen, model);
  }
  return (recorded, positions) =>
    unseen.map((added, body) => {
      const [seen, friction, moment] = LOADS.map((_, load) => {
        const first = (body * LOADS.length + load) * dimensions;
        return scaled(recorded.slice(first, first + dimensions), forceUnit);
      });
      const force = plus(seen, added.force);
      const aboutPivot = plus(added.moment, scaled(moment, units.length));
      const lever = minus(pivots[body], references[body].point);
      if (positions[body]?.angles.some(Boolean)) rotationOf(positions[body].angles).forth(lever);
      return { force, friction, moment: plus(aboutPivot, cross(lever, force)) };
    });
}
