import { addScaled, meanSquare } from '../common/field';
import { divergence, gradient } from '../cpu/differences';
import { FourierSolver } from '../cpu/fourier/solver';
import { NullModes } from '../cpu/null-modes';
import { energy, type Energies } from '../model/diagnostics';
import type { Fields } from '../model/fields';
import type { Gas } from '../model/gas';
import { pressureOperator } from '../scheme/pressure-operator';
import type { Mesh } from '../scheme/stencils';

/** The discrete Helmholtz–Leray split of a vector: a part with D·u = 0, and a gradient Dφ. They are orthogonal. */
export function splitVector(mesh: Mesh, vector: Float64Array[]): Record<'solenoidal' | 'gradient', Float64Array[]> {
  const potential = new FourierSolver(mesh).solve(0, -1, divergence(mesh, vector, 'velocity'));
  const parts = { solenoidal: vector.map((component) => component.slice()), gradient: gradient(mesh, potential) };
  parts.solenoidal.forEach((component, axis) => addScaled(component, -1, parts.gradient[axis]));
  return parts;
}

/** The incompressible part of σ is what D does not see: its mean on each sublattice. */
export function energies(problem: Mesh & { gas: Gas }, { densityDeviation: sigma, velocity }: Fields): Energies {
  const { grid, gas } = problem;
  const parts = splitVector(problem, velocity);
  const varying = new NullModes(grid, pressureOperator(problem)).remove(sigma.slice());
  return {
    total: energy(gas, meanSquare(sigma), meanSquare(...velocity)),
    incompressible: energy(
      gas,
      meanSquare(sigma.map((value, i) => value - varying[i])),
      meanSquare(...parts.solenoidal),
    ),
    acoustic: energy(gas, meanSquare(varying), meanSquare(...parts.gradient)),
  };
}
