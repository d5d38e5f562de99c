import { powerSlope, restStiffness, THINNEST, type Gas } from './gas';

/**
 * The staggered scheme keeps the enthalpy ψ, with dψ = dπ/ρ and ψ = 0 at the density at `rest`. Pressure and gravity together
 * accelerate the fluid by −grad ψ, so a uniform ψ is rest over any terrain. In water it is g times the height of the surface.
 */

/** Whether σ is proportional to ψ, so that the pressure equation is linear. */
export function hasLinearEnthalpy({ gamma, compressibility }: Gas): boolean {
  return gamma === 2 || compressibility === 0;
}

/** dσ/dψ at rest. For γ = 2 it is the same at any depth, and at a side the bed may even rise above the level. */
function softness(gas: Gas, rest: number): number {
  return gas.gamma === 2 ? gas.referenceDensity / gas.referenceStiffness : rest / restStiffness(gas, rest);
}

export function enthalpyOf(gas: Gas, sigma: number, rest: number): number {
  const tangent = sigma / softness(gas, rest);
  const x = (gas.compressibility * sigma) / rest;
  if (hasLinearEnthalpy(gas) || x === 0) return tangent;
  return tangent * (gas.gamma === 1 ? Math.log1p(x) / x : powerSlope(x, gas.gamma - 1) / (gas.gamma - 1));
}

/** (ρ/ρ̄)^(γ−1) is 1 + (γ − 1)y, with y = ε²ψ/(dp/dρ at rest). This is the y of the thinnest density, below which σ(ψ) goes on straight. */
export function thinnestLoad({ gamma }: Gas): number {
  return gamma === 1 ? Math.log(THINNEST) : (Math.max(THINNEST ** (gamma - 1), 1e-5) - 1) / (gamma - 1);
}

/** σ, and dσ/dψ. */
export function sigmaAndSlope(gas: Gas, psi: number, rest: number): [sigma: number, slope: number] {
  const soft = softness(gas, rest);
  const power = gas.gamma - 1;
  const y = (gas.compressibility * soft * psi) / rest;
  if (hasLinearEnthalpy(gas) || y === 0) return [soft * psi, soft];
  const valid = Math.max(y, thinnestLoad(gas));
  const x = power === 0 ? Math.expm1(valid) : valid * power * powerSlope(power * valid, 1 / power);
  const slope = (1 + x) / (1 + power * valid);
  return [(soft * psi * (x + slope * (y - valid))) / y, soft * slope];
}

export function sigmaOf(gas: Gas, psi: number, rest: number): number {
  return hasLinearEnthalpy(gas) ? softness(gas, rest) * psi : sigmaAndSlope(gas, psi, rest)[0];
}

/** dp/dρ at a density. */
export function stiffnessAt(gas: Gas, density: number): number {
  return restStiffness(gas, Math.max(density, 1e-12 * gas.referenceDensity));
}

/** The speed of sound at a density. */
export function soundOf(gas: Gas, density: number): number {
  return Math.sqrt(stiffnessAt(gas, density)) / gas.mach;
}
