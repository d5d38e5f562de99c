import { resolvedWidths, type Model } from '../model/model';
import { gravityIn } from '../model/wetting';

/** The bound on the step of a `supply` to water of this depth: it adds no more than half to that, or than a wave can spread over a cell. */
export function supplyRate(model: Model, supply: number, depth: number): number {
  if (supply === 0) return 0;
  const spreading = Math.cbrt((gravityIn(model.gas) * supply) / Math.min(...resolvedWidths(model)) ** 2);
  return Math.min(spreading, (2 * supply) / depth);
}

/** Friction lags half a step behind the depth of a sheet. So that it is right to 3% as that grows, rain counts so many times over. */
const RAIN_WEIGHT = 64;

/** The supply that stands for the hardest rain in that bound. */
export function rainSupply({ sources }: Model): number {
  return RAIN_WEIGHT * (sources.find(({ kind }) => kind === 'rain')?.strength[0] ?? 0);
}

/** The depth that one step of that rain leaves on dry ground. */
export function rainSheet(model: Model): number {
  const supply = rainSupply(model);
  return supply && supply / RAIN_WEIGHT / supplyRate(model, supply, 0);
}
