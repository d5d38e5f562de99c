import { InputError } from '../common/errors';
import { addScaled, dot, largestMagnitude, meanSquare } from '../common/field';
import { divergence, gradient, shownDivergence, weighted } from '../cpu/differences';
import { FourierSolver } from '../cpu/fourier/solver';
import { IterativeSolver } from '../cpu/iterative';
import { NullModes } from '../cpu/null-modes';
import { Openings } from '../cpu/openings';
import { TerrainSolver } from '../cpu/terrain';
import { energy, type Energies } from '../model/diagnostics';
import type { Fields } from '../model/fields';
import { isPlainBox } from '../model/model';
import { firstSideMemory } from '../model/openings';
import { regionsOf } from '../model/regions';
import { inertias } from '../model/terrain';
import { pressureOperator } from '../scheme/pressure-operator';
import type { Problem } from '../scheme/problem';
import type { Mesh } from '../scheme/stencils';

/** The discrete Helmholtz–Leray split of a vector: a part with D·u = 0, and a gradient Dφ. They are orthogonal. */
export function splitVector(mesh: Mesh, vector: Float64Array[]): Record<'solenoidal' | 'gradient', Float64Array[]> {
  const potential = new FourierSolver(mesh).solve(0, -1, divergence(mesh, vector, 'velocity'));
  const parts = { solenoidal: vector.map((component) => component.slice()), gradient: gradient(mesh, potential) };
  parts.solenoidal.forEach((component, axis) => addScaled(component, -1, parts.gradient[axis]));
  return parts;
}

/** The mean of |Dφ|², where D·Dφ = D·u. With bodies or terrain it takes the φ of the empty box, and is only an estimate. */
function gradientSquared(mesh: Problem, velocity: Float64Array[], sigma: Float64Array): number {
  const spread = shownDivergence(mesh, velocity, sigma);
  return dot(spread, new FourierSolver(mesh).solve(0, 1, spread)) / spread.length;
}

/** The incompressible part of σ is what D does not see: its mean on each sublattice. */
export function energies(problem: Problem, { densityDeviation: sigma, velocity }: Fields): Energies {
  const { grid, gas } = problem;
  const varying = new NullModes(grid, pressureOperator(problem)).remove(sigma.slice());
  const level = meanSquare(sigma.map((value, i) => value - varying[i]));
  const parts = isPlainBox(problem) ? splitVector(problem, velocity) : undefined;
  const gradient = parts ? meanSquare(...parts.gradient) : gradientSquared(problem, velocity, sigma);
  const solenoidal = parts ? meanSquare(...parts.solenoidal) : Math.max(0, meanSquare(...velocity) - gradient);
  return {
    total: energy(gas, meanSquare(sigma), meanSquare(...velocity)),
    incompressible: energy(gas, level, solenoidal),
    acoustic: energy(gas, meanSquare(varying), gradient),
  };
}

/** The part of an initial velocity that has no divergence, and meets the sides and the bodies. `sigma` is uniform. */
export function projectVelocity(problem: Problem, velocity: Float64Array[], sigma: Float64Array): Float64Array[] {
  if (isPlainBox(problem)) return splitVector(problem, velocity).solenoidal;
  const densities = inertias(problem, sigma);
  const [momentum, weights] = [
    weighted(velocity, densities),
    problem.rest && densities.map((rho) => rho / problem.gas.referenceDensity),
  ];
  const start = { sigma, momentum, sideMemory: firstSideMemory(problem, sigma) };
  const residual = divergence(new Openings(problem).after(start, 0, 0).problem, momentum, 'momentum');
  const allowed = 1e-2 * problem.pressureTolerance * largestMagnitude(residual);
  const system = { machSquared: 0, tauSquared: 1, slope: sigma, residual, weights };
  // Gas that is pumped into a closed vessel must be compressed.
  const isPumped = problem.gas.mach > 0 && regionsOf(problem).touches.some(({ inflow, outflow }) => inflow && !outflow);
  const potential = isPumped
    ? undefined
    : new (problem.rest ? TerrainSolver : IterativeSolver)(problem).solveLinear(system, 'fft', allowed)?.delta;
  if (!potential)
    throw new InputError('project: no flow without divergence meets these sides. Add an outflow, or leave project out');
  return weighted(gradient(problem, potential), weights).map((slope, axis) =>
    slope.map((value, cell) => (momentum[axis][cell] + value) / densities[cell]),
  );
}
