import { peakRain, resolvedWidths, type Model } from '../model/model';
import { gravityIn } from '../model/wetting';

/** The bound on the step of a `supply` to water of this depth: it adds no more than half to that, or than a wave can spread over a cell. */
export function supplyRate(model: Model, supply: number, depth: number): number {
  const spreading = Math.cbrt((gravityIn(model.gas) * supply) / Math.min(...resolvedWidths(model)) ** 2);
  return supply && Math.min(spreading, (2 * supply) / depth);
}

/** The depth that such a step of the hardest rain leaves on dry ground. */
export function rainSheet(model: Model): number {
  const rain = peakRain(model);
  return rain && rain / supplyRate(model, rain, 0);
}
