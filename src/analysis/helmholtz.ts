import { addScaled, dot, meanSquare } from '../common/field';
import { divergence, gradient } from '../cpu/collocated/differences';
import { FourierSolver } from '../cpu/fourier/solver';
import { NullModes } from '../cpu/collocated/null-modes';
import { shownDivergence } from '../cpu/shown';
import { energy, unsplit, type Energies } from '../model/diagnostics';
import type { Fields } from '../model/fields';
import { isStretched } from '../model/grid';
import { meanSquareOver } from '../model/means';
import { withMoversIn } from '../model/seen-movers';
import { pressureOperator } from '../scheme/pressure-operator';
import type { Problem } from '../scheme/problem';
import type { Collocation } from '../scheme/stencils';

/** The discrete Helmholtz–Leray split of a vector: a part with D·u = 0, and a gradient Dφ. They are orthogonal. */
export function splitVector(
  mesh: Collocation,
  vector: Float64Array[],
): Record<'solenoidal' | 'gradient', Float64Array[]> {
  const potential = new FourierSolver(mesh).solve(0, -1, divergence(mesh, vector, 'velocity'));
  const parts = { solenoidal: vector.map((component) => component.slice()), gradient: gradient(mesh, potential) };
  parts.solenoidal.forEach((component, axis) => addScaled(component, -1, parts.gradient[axis]));
  return parts;
}

/** The mean of |Dφ|², where D·Dφ = D·u. With bodies or terrain it takes the φ of the empty box, and is only an estimate. */
function gradientSquared(mesh: Problem, velocity: Float64Array[], sigma: Float64Array): number {
  const spread = shownDivergence(mesh, velocity, sigma);
  return Math.min(dot(spread, new FourierSolver(mesh).solve(0, 1, spread)) / spread.length, meanSquare(...velocity));
}

/** The incompressible part of σ is what D does not see: its mean on each sublattice. */
export function energies(problem: Problem, fields: Fields): Energies {
  const { grid, gas } = problem;
  const { densityDeviation: sigma, velocity } = fields;
  if (isStretched(grid)) return unsplit(energy(gas, meanSquareOver(grid, sigma), meanSquareOver(grid, ...velocity)));
  const varying = new NullModes(grid, pressureOperator(problem)).remove(sigma.slice());
  const level = meanSquare(sigma.map((value, i) => value - varying[i]));
  const parts = problem.isStaggered ? undefined : splitVector(problem, velocity);
  const gradient = parts
    ? meanSquare(...parts.gradient)
    : gradientSquared(withMoversIn(problem, fields), velocity, sigma);
  const solenoidal = parts ? meanSquare(...parts.solenoidal) : Math.max(0, meanSquare(...velocity) - gradient);
  return {
    total: energy(gas, meanSquare(sigma), meanSquare(...velocity)),
    incompressible: energy(gas, level, solenoidal),
    acoustic: energy(gas, meanSquare(varying), gradient),
  };
}

export function solenoidalPart(problem: Problem, velocity: Float64Array[]): Float64Array[] {
  return splitVector(problem, velocity).solenoidal;
}
