import { formatNumber } from '../common/format';

/** Shallow water has `gravity` or `froude` beside the ε that it amounts to. */
export interface WaveKeys {
  mach: number;
  gravity?: number;
  froude?: number;
}

/** The number that sets the speed of a case's waves, in its own words. */
export function waveParameter({ mach, gravity, froude }: WaveKeys): {
  key: keyof WaveKeys;
  symbol: string;
  latex: string;
  value: number;
} {
  if (gravity) return { key: 'gravity', symbol: 'g', latex: 'g', value: gravity };
  if (froude) return { key: 'froude', symbol: 'Fr', latex: '\\mathrm{Fr}', value: froude };
  return { key: 'mach', symbol: 'ε', latex: '\\varepsilon', value: mach };
}

export function describeWaves(keys: WaveKeys): string {
  const { symbol, value } = waveParameter(keys);
  return `${symbol} = ${formatNumber(value)}`;
}
