import { largestMagnitude } from '../../common/field';
import { apertureOf, meshOf } from '../../mesh/mesh';
import { hasLinearEnthalpy, sigmaAndSlope, sigmaOf } from '../../model/enthalpy';
import type { StaggeredState } from '../../model/fields';
import type { Gas } from '../../model/gas';
import { resolvedWidths } from '../../model/model';
import { depthOf } from '../../model/wetting';
import { ELLIPTIC } from '../../scheme/elliptic';
import { MAX_NEWTON_STEPS } from '../../scheme/failures';
import type { Problem } from '../../scheme/problem';
import { STAGGERED_CONSTANTS, WETTING_CONSTANTS } from '../../scheme/staggered';
import { conjugateGradients, largestResidual } from '../elliptic/conjugate-gradients';
import type { Multigrid } from '../elliptic/multigrid';
import { gradientAt } from './gradients';
import { movedMasses, type StageWork } from './stage';
import { suppliedIn } from './supplies';

/**
 * The mass equation of a stage, about the unknowns that it has so far. `excess` is the residual, less what rounding explains.
 *
 * Under an implicit viscosity, ψ must also balance the stress ν div u of the correction (Timmermans's rotational form). So it
 * changes by the solution times `kept`, and by `shift`.
 */
function linearise(
  problem: Problem,
  gas: Gas,
  work: StageWork,
): Record<'residual' | 'excess' | 'diagonal' | 'kept' | 'shift', Float64Array> {
  const { indexOf, above, fraction, rest, metric } = meshOf(problem);
  const { start, next, owed } = work;
  const [moved, repaid] = [movedMasses(problem, work), STAGGERED_CONSTANTS.REPAID * work.stage.share];
  const [residual, excess, diagonal, kept, shift] = [0, 1, 2, 3, 4].map(() => new Float64Array(owed.length));
  for (const i of indexOf) {
    const [[sigma, slope], capacity] = [
      sigmaAndSlope(gas, next.enthalpy[i], rest[i]),
      gas.compressibility * fraction[i] * metric.size(i),
    ];
    let [left, size] = [repaid * owed[i] + capacity * (start.sigma[i] - sigma), capacity * Math.abs(sigma)];
    if (work.water) left += suppliedIn(problem, work, i) + work.dt * work.stage.share * work.water.piped[i];
    for (let axis = 0; axis < moved.length; axis++) {
      left += moved[axis][i] - moved[axis][above[axis][i]];
      size += Math.abs(moved[axis][i]);
    }
    const mass = fraction[i] * metric.size(i) * work.latest.density[i];
    const stress = mass && (work.implicit?.viscosity ?? 0) / (work.dt * work.stage.diagonal * mass);
    kept[i] = 1 / (1 + stress * capacity * slope);
    [residual[i], diagonal[i], shift[i]] = [kept[i] * left, kept[i] * capacity * slope, kept[i] * stress * left];
    excess[i] = kept[i] * Math.max(0, Math.abs(left) - ELLIPTIC.ROUNDINGS * Number.EPSILON * size);
  }
  return { residual, excess, diagonal, kept, shift };
}

/** A stage's ψ and velocity, by Newton's method on its mass equation. Returns what is then left of that, or the loop that did not end. */
export function solvePressure(
  problem: Problem,
  multigrid: Multigrid,
  work: StageWork,
  { gas, pressureTolerance }: Pick<Problem, 'gas' | 'pressureTolerance'> = problem,
): { residual: Float64Array; newtonSteps: number; cycles: number } | 'newton' | 'linear' {
  const [mesh, widths, { stage, dt, latest, next, responses }] = [meshOf(problem), resolvedWidths(problem), work];
  const tau = dt * stage.diagonal;
  const weights = responses.map((response, axis) =>
    response.map((own, face) => {
      const passage = apertureOf(mesh.codes[axis][face]) * latest.sections[axis][face] * mesh.metric.area(axis, face);
      return (tau * own * passage) / (widths[axis] * mesh.metric.gap(axis, face));
    }),
  );
  const speed = Math.max(
    ...next.velocity.map((u, axis) => largestMagnitude(u.map((each, face) => latest.sections[axis][face] && each))),
  );
  let [allowed, cycles] = [(pressureTolerance * speed * Math.min(...widths, 1e30)) / (2 * widths.length * tau), 0];

  for (let newtonSteps = 0; newtonSteps < MAX_NEWTON_STEPS; newtonSteps++) {
    const { residual, excess, diagonal, kept, shift } = linearise(problem, gas, work);
    multigrid.prepare({ diagonal, weights });
    const size = largestResidual(multigrid, excess);
    if (newtonSteps === 0) allowed = Math.max(allowed, ELLIPTIC.LEAST_REDUCTION * size, ELLIPTIC.LEAST_RESIDUAL);
    else if (size <= ELLIPTIC.LEEWAY * allowed) return { residual, newtonSteps, cycles };

    const found = conjugateGradients(multigrid, residual, allowed);
    if (!found) return 'linear';
    cycles += found.cycles;
    for (const i of mesh.indexOf) next.enthalpy[i] += kept[i] * found.solution[i] + shift[i];
    next.velocity.forEach((u, axis) =>
      responses[axis].forEach((response, face) => (u[face] -= response * gradientAt(mesh, found.solution, axis, face))),
    );
    if (hasLinearEnthalpy(gas)) return { residual, newtonSteps: 1, cycles };
  }
  return 'newton';
}

/** dσ/dψ in a cell whose ψ may be shifted, and 0 in one that is dry or nearly so. */
function shiftedSlope(problem: Problem, enthalpy: Float64Array, i: number): number {
  const [{ gas, wetting }, rest] = [problem, meshOf(problem).rest[i]];
  const [sigma, slope] = sigmaAndSlope(gas, enthalpy[i], rest);
  return wetting && depthOf(gas, sigma, rest) <= WETTING_CONSTANTS.SHIFTED_FILMS * wetting.film ? 0 : slope;
}

/** Σ σ times the volume of fluid over some cells, and how that grows with a shift of their ψ. */
export function massOf(problem: Problem, enthalpy: Float64Array, cells: Int32Array): [mass: number, slope: number] {
  const { fraction, rest, metric } = meshOf(problem);
  let [mass, slope] = [0, 0];
  for (const i of cells) {
    mass += fraction[i] * metric.size(i) * sigmaOf(problem.gas, enthalpy[i], rest[i]);
    slope += fraction[i] * metric.size(i) * shiftedSlope(problem, enthalpy, i);
  }
  return [mass, slope];
}

/** Shifts the ψ of each sealed region, which moves no fluid, until it has its mass. As a whole it is then owed none. */
export function restoreMasses(
  problem: Problem,
  { enthalpy, owed, masses }: Pick<StaggeredState<Float64Array>, 'enthalpy' | 'owed' | 'masses'>,
): void {
  const { sealed, fraction, metric } = meshOf(problem);
  sealed.forEach((cells, region) => {
    const [[mass, slope], debt] = [massOf(problem, enthalpy, cells), cells.reduce((sum, i) => sum + owed[i], 0)];
    for (const i of cells) {
      const own = shiftedSlope(problem, enthalpy, i);
      if (own === 0) continue;
      owed[i] -= (debt * fraction[i] * metric.size(i) * own) / slope;
      enthalpy[i] += (masses[region] - mass) / slope;
    }
  });
}
