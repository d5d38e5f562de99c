import { extent, meanOf } from '../common/field';
import { inFluid } from '../model/cover';
import { sigmaFrom, type Fields, type State } from '../model/fields';
import { inertia } from '../model/gas';
import type { Model } from '../model/model';

/** The least share of its density that the thinnest gas keeps. */
const LEAST_KEPT = 0.5;

const MOST_HALVINGS = 40;

/** At a higher Mach number the same suction could empty a cell. The pressure is then weakened, and finds its level again. */
function borneSigma(model: Model, { pressureDeviation, density }: Fields): Float64Array {
  const least = LEAST_KEPT * extent(density.filter((value) => value > 0)).lowest;
  for (let halvings = 0; ; halvings++) {
    const weakened = pressureDeviation.map((pressure) => pressure / 2 ** halvings);
    const sigma = sigmaFrom(model, 'pressureDeviation', weakened);
    const isBorne = sigma.every((value, cell) => inertia(model.gas, value, model.rest?.[cell]) > least);
    if (isBorne || halvings === MOST_HALVINGS) return sigma;
  }
}

/**
 * The flow of one case as a state of another on the same grid: the same velocity, tracers, and pressure deviation or surface.
 * Where a body has gone the fluid is at rest, with the mean σ and the tracers of `initial`. Undefined if a density would not be positive.
 */
export function carriedState(
  model: Model,
  initial: State<Float64Array>,
  fields: Fields,
): State<Float64Array> | undefined {
  const { gas, rest, water, solids } = model;
  const given = water
    ? fields.surface!.map(
        (height, cell) =>
          ((fields.depth![cell] > 0 ? Math.max(height, water.bed[cell]) : water.bed[cell]) - water.level) /
          gas.mach ** 2,
      )
    : borneSigma(model, fields);
  const isCarried = (cell: number): boolean => fields.fluidFraction?.[cell] !== 0 && solids?.fraction[cell] !== 0;
  const mean = meanOf(given.filter((_, cell) => isCarried(cell)));
  const sigma = given.map((value, cell) =>
    isCarried(cell) ? value : rest && solids?.fraction[cell] === 0 ? 0 : water?.lift ? initial.sigma[cell] : mean,
  );
  const densities = sigma.map((value, cell) => inertia(gas, value, rest?.[cell]));
  if (!model.wetting && !inFluid(model, densities).every((density) => density > 0)) return undefined;
  return {
    sigma,
    momentum: fields.velocity.map((component) =>
      component.map((speed, cell) => (isCarried(cell) ? speed * densities[cell] : 0)),
    ),
    tracers: model.tracers.map((name, i) =>
      initial.tracers![i].map((fresh, cell) =>
        isCarried(cell) && name in fields.tracers ? fields.tracers[name][cell] : fresh,
      ),
    ),
  };
}
