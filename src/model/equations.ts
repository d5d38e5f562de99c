import type { Gas } from './gas';

/**
 * The Euler equations, or the paper's wave system: their linearisation about the density ρ₀ and a uniform `stream` ū.
 * Each kind has its advective flux in src/cpu/collocated/equations.ts and in shaders/equations/.
 */
export interface Equations {
  kind: 'euler' | 'wave';
  /** One entry an axis; zeros in the Euler equations. */
  stream: number[];
}

/** Whether the flow is carried by its own velocity, so that its speed and its acceleration bound the step. */
export function carriesItself({ kind }: Equations): boolean {
  return { euler: true, wave: false }[kind];
}

/** The largest eigenvalue of the advective flux's Jacobian, over the speed that carries the flow. */
export function eigenvalueFactor(equations: Equations): number {
  return carriesItself(equations) ? 2 : 1;
}

/** The linearisation keeps the density at ρ₀ wherever it multiplies something, and takes the tangent of the gas law. */
export function gasOf(equations: Equations, gas: Pick<Gas, 'mach' | 'gamma' | 'referenceDensity'>): Gas {
  const referenceStiffness = gas.gamma * gas.referenceDensity ** (gas.gamma - 1);
  return { ...gas, referenceStiffness, compressibility: carriesItself(equations) ? gas.mach ** 2 : 0 };
}
