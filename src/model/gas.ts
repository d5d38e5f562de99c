/**
 * The gas law p = ρ^γ, in deviations from a reference density ρ₀:
 *
 *     σ = (ρ − ρ₀)/ε²,    π = (p − ρ₀^γ)/ε²
 *
 * Both stay of order one as ε → 0, so they keep their digits where ρ and p would lose them all. Over terrain each cell has a
 * density at `rest` of its own in the place of ρ₀: see src/model/terrain.ts.
 */
export interface Gas {
  /** ε */
  mach: number;
  /** γ */
  gamma: number;
  /** ρ₀ */
  referenceDensity: number;
  /** How the density that enters q = ρu and the gas law grows with σ. It is ε², or 0 in linearised equations. */
  compressibility: number;
  /** dp/dρ at ρ₀. In the units of the case it is γρ₀^(γ−1). */
  referenceStiffness: number;
}

/** Below this fraction of ρ₀ the gas law goes on as a straight line, so that Newton's iterates may pass there. */
export const THINNEST = 1e-4;

export function density(gas: Gas, sigma: number, rest = gas.referenceDensity): number {
  return rest + gas.mach ** 2 * sigma;
}

/** The density that relates q to u. */
export function inertia(gas: Gas, sigma: number, rest = gas.referenceDensity): number {
  return rest + gas.compressibility * sigma;
}

/** Whether π is a constant times σ, so that the pressure equation is linear. */
export function hasLinearLaw({ gamma, compressibility }: Gas): boolean {
  return gamma === 1 || compressibility === 0;
}

/** ((1 + x)^power − 1)/x, accurate down to x = 0. */
export function powerSlope(x: number, power: number): number {
  // At low Mach number three terms of the series are exact to rounding, and much faster.
  if (Math.abs(x) * (Math.abs(power) + 3) < 1e-5)
    return power * (1 + ((power - 1) / 2) * x * (1 + ((power - 2) / 3) * x));
  return Math.expm1(power * Math.log1p(x)) / x;
}

/** dp/dρ at a density at rest. */
export function restStiffness({ gamma, referenceDensity, referenceStiffness }: Gas, rest: number): number {
  return rest === referenceDensity ? referenceStiffness : referenceStiffness * (rest / referenceDensity) ** (gamma - 1);
}

export function pressureDeviation(gas: Gas, sigma: number, rest = gas.referenceDensity): number {
  // This form holds where the ground of shallow water rises to its level, or above.
  if (gas.gamma === 2) return restStiffness(gas, 1) * sigma * (rest + (gas.compressibility * sigma) / 2);
  return (restStiffness(gas, rest) / gas.gamma) * sigma * powerSlope((gas.compressibility * sigma) / rest, gas.gamma);
}

export function densityDeviation(gas: Gas, pi: number, rest = gas.referenceDensity): number {
  const tangent = (gas.gamma * pi) / restStiffness(gas, rest);
  return tangent * powerSlope((gas.compressibility * tangent) / rest, 1 / gas.gamma);
}

/** dp/dρ = dπ/dσ. Sound travels at its square root over ε. */
export function stiffness(gas: Gas, sigma: number, rest = gas.referenceDensity): number {
  if (rest <= 0) return restStiffness(gas, Math.max(inertia(gas, sigma, rest), THINNEST * gas.referenceDensity));
  return restStiffness(gas, rest) * Math.max(inertia(gas, sigma, rest) / rest, THINNEST) ** (gas.gamma - 1);
}

/** Infinite at ε = 0. */
export function soundSpeed(gas: Gas, sigma: number, rest?: number): number {
  return Math.sqrt(stiffness(gas, sigma, rest)) / gas.mach;
}

/** π(σ), continued below the thinnest density. */
export function continuedPressure(gas: Gas, sigma: number, rest = gas.referenceDensity): number {
  const valid = Math.max(sigma, ((THINNEST - 1) * rest) / gas.compressibility);
  return pressureDeviation(gas, valid, rest) + (valid > sigma ? stiffness(gas, valid, rest) * (sigma - valid) : 0);
}
