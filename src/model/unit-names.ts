import { quantityOf, type QuantityName } from './quantities';
import type { Water } from './terrain';

/** A case converts no units, but the Earth's gravity gives them away: metres or feet, and seconds. */
export function lengthUnitOf(water?: Partial<Pick<Water, 'gravity'>>): 'm' | 'ft' | undefined {
  const isNear = (earthly: number): boolean =>
    water?.gravity !== undefined && Math.abs(water.gravity / earthly - 1) < 0.025;
  return isNear(9.81) ? 'm' : isNear(32.2) ? 'ft' : undefined;
}

export function unitOf(name: QuantityName, water?: Partial<Pick<Water, 'gravity'>>): string | undefined {
  const length = lengthUnitOf(water);
  const { unit } = quantityOf(name);
  return length && unit && { length, speed: `${length}/s`, rate: '1/s' }[unit];
}
