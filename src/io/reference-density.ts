import { extent, type Field } from '../common/field';
import type { Gas } from '../model/gas';
import type { ByteSequence } from './bytes';
import { readNpy, type NumpyArray } from './npy';

/** `level` = `reference` + `slope` · `deviation` must hold to this share of the level, in every cell. */
const ROUNDING = 1e-12;

/** The constant in level = constant + ε² · deviation, with the case's ε if that fits, else with the one that does. */
function constantOf(level: Field, deviation: Field, machSquared: number): number | undefined {
  const { lowest, highest } = extent(deviation);
  const low = deviation.indexOf(lowest);
  const high = deviation.indexOf(highest);
  const slopes = [machSquared, (level[high] - level[low]) / (highest - lowest)];
  const fits = (slope: number): boolean =>
    level.every((value, i) => Math.abs(value - level[low] - slope * (deviation[i] - lowest)) <= ROUNDING * level[high]);
  const slope = slopes.find(fits);
  return slope === undefined ? undefined : level[low] - slope * lowest;
}

/**
 * The ρ₀ that the deviations in a result file refer to. A file that does not state it gives it away by its `density`
 * beside a deviation. Over terrain it is a field. Undefined if it has too little for that.
 */
export async function referenceDensityOf(
  members: Map<string, ByteSequence>,
  name: string,
  { mach, gamma }: Pick<Gas, 'mach' | 'gamma'>,
): Promise<number | Field | undefined> {
  const read = async (array: string): Promise<NumpyArray | undefined> => {
    const member = members.get(`${array}.npy`);
    return member && readNpy(member, name);
  };
  const stated = await read('referenceDensity');
  if (stated?.shape.length === 0) return stated.values[0];

  const density = (await read('density'))?.values;
  if (!density) return undefined;
  const sigma = await read('densityDeviation');
  // An array of this name may be a tracer, so a constant that fits goes first.
  if (sigma) return constantOf(density, sigma.values, mach ** 2) ?? stated?.values;
  const pi = await read('pressureDeviation');
  const pressure =
    pi &&
    constantOf(
      density.map((rho) => rho ** gamma),
      pi.values,
      mach ** 2,
    );
  return pressure ? pressure ** (1 / gamma) : stated?.values;
}
