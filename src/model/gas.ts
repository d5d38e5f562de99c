/**
 * The gas law p = ρ^γ, in deviations from a reference density ρ₀:
 *
 *     σ = (ρ − ρ₀)/ε²,    π = (p − ρ₀^γ)/ε²
 *
 * Both stay of order one as ε → 0, so they keep their digits where ρ and p would lose them all.
 */
export interface Gas {
  /** ε */
  mach: number;
  /** γ */
  gamma: number;
  /** ρ₀ */
  referenceDensity: number;
  /** In the wave system the law is its tangent at ρ₀, and q = ρ₀u. */
  linear?: boolean;
}

/** Below this fraction of ρ₀ the gas law goes on as a straight line, so that Newton's iterates may pass there. */
export const THINNEST = 1e-4;

export function density(gas: Gas, sigma: number): number {
  return gas.referenceDensity + gas.mach ** 2 * sigma;
}

/** The density that relates q to u. */
export function inertia(gas: Gas, sigma: number): number {
  return gas.linear ? gas.referenceDensity : density(gas, sigma);
}

/** ((1 + x)^power − 1)/x, accurate down to x = 0. */
function powerSlope(x: number, power: number): number {
  return Math.abs(x) < 1e-100 ? power : Math.expm1(power * Math.log1p(x)) / x;
}

export function pressureDeviation(gas: Gas, sigma: number): number {
  const { mach, gamma, referenceDensity } = gas;
  const x = gas.linear ? 0 : (mach ** 2 * sigma) / referenceDensity;
  return referenceDensity ** (gamma - 1) * sigma * powerSlope(x, gamma);
}

export function densityDeviation(gas: Gas, pi: number): number {
  const { mach, gamma, referenceDensity } = gas;
  const x = gas.linear ? 0 : (mach ** 2 * pi) / referenceDensity ** gamma;
  return referenceDensity ** (1 - gamma) * pi * powerSlope(x, 1 / gamma);
}

/** dp/dρ = dπ/dσ. Sound travels at its square root over ε. */
export function stiffness(gas: Gas, sigma: number): number {
  return gas.gamma * Math.max(inertia(gas, sigma), THINNEST * gas.referenceDensity) ** (gas.gamma - 1);
}

/** π(σ), continued below the thinnest density. */
export function continuedPressure(gas: Gas, sigma: number): number {
  const valid = Math.max(sigma, ((THINNEST - 1) * gas.referenceDensity) / gas.mach ** 2);
  return pressureDeviation(gas, valid) + (valid > sigma ? stiffness(gas, valid) * (sigma - valid) : 0);
}
