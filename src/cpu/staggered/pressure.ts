import { addScaled, largestMagnitude } from '../../common/field';
import { apertureOf, FACE_MARKS, meshOf } from '../../mesh/mesh';
import { hasLinearEnthalpy, sigmaAndSlope } from '../../model/enthalpy';
import type { StaggeredState } from '../../model/fields';
import type { Gas } from '../../model/gas';
import { resolvedWidths } from '../../model/model';
import { ELLIPTIC } from '../../scheme/elliptic';
import { MAX_NEWTON_STEPS } from '../../scheme/failures';
import type { Problem } from '../../scheme/problem';
import { STAGGERED_CONSTANTS } from '../../scheme/staggered';
import { conjugateGradients, largestResidual } from '../elliptic/conjugate-gradients';
import type { Multigrid } from '../elliptic/multigrid';
import { gradientAt } from './momentum';
import { movedMasses, type StageWork } from './stage';

/** The mass equation of a stage, about the unknowns that it has so far. `excess` is the residual, less what rounding explains. */
function linearise(
  problem: Problem,
  gas: Gas,
  work: StageWork,
): Record<'residual' | 'excess' | 'diagonal', Float64Array> {
  const { indexOf, above, fraction, rest } = meshOf(problem);
  const { start, next, owed } = work;
  const [moved, repaid] = [movedMasses(problem, work), STAGGERED_CONSTANTS.REPAID * work.stage.share];
  const [residual, excess, diagonal] = [0, 1, 2].map(() => new Float64Array(owed.length));
  for (const i of indexOf) {
    const [[sigma, slope], capacity] = [
      sigmaAndSlope(gas, next.enthalpy[i], rest[i]),
      gas.compressibility * fraction[i],
    ];
    let [left, size] = [repaid * owed[i] + capacity * (start.sigma[i] - sigma), capacity * Math.abs(sigma)];
    for (let axis = 0; axis < moved.length; axis++) {
      left += moved[axis][i] - moved[axis][above[axis][i]];
      size += Math.abs(moved[axis][i]);
    }
    [residual[i], diagonal[i]] = [left, capacity * slope];
    excess[i] = Math.max(0, Math.abs(left) - ELLIPTIC.ROUNDINGS * Number.EPSILON * size);
  }
  return { residual, excess, diagonal };
}

/** A stage's ψ and velocity, by Newton's method on its mass equation. Returns what is then left of that, or the loop that did not end. */
export function solvePressure(
  problem: Problem,
  multigrid: Multigrid,
  work: StageWork,
  { gas, pressureTolerance }: Pick<Problem, 'gas' | 'pressureTolerance'> = problem,
): { residual: Float64Array; newtonSteps: number; cycles: number } | 'newton' | 'linear' {
  const [mesh, widths, { stage, dt, latest, next, friction }] = [meshOf(problem), resolvedWidths(problem), work];
  const tau = dt * stage.diagonal;
  // How much velocity a unit of grad ψ takes from each face.
  const responses = friction.map((drag, axis) =>
    drag.map((rate, face) => (mesh.codes[axis][face] & FACE_MARKS.SOLVED ? tau / (1 + tau * rate) : 0)),
  );
  const weights = responses.map((response, axis) =>
    response.map((own, face) => {
      const nearness = mesh.cellOf[face] < 0 || mesh.cellOf[mesh.below[axis][face]] < 0 ? 2 : 1;
      return (
        (nearness * tau * own * apertureOf(mesh.codes[axis][face]) * latest.sections[axis][face]) / widths[axis] ** 2
      );
    }),
  );
  const speed = Math.max(
    ...next.velocity.map((u, axis) => largestMagnitude(u.map((each, face) => latest.sections[axis][face] && each))),
  );
  let [allowed, cycles] = [(pressureTolerance * speed * Math.min(...widths, 1e30)) / (2 * widths.length * tau), 0];

  for (let newtonSteps = 0; newtonSteps < MAX_NEWTON_STEPS; newtonSteps++) {
    const { residual, excess, diagonal } = linearise(problem, gas, work);
    multigrid.prepare({ diagonal, weights });
    const size = largestResidual(multigrid, excess);
    if (newtonSteps === 0) allowed = Math.max(allowed, ELLIPTIC.LEAST_REDUCTION * size, ELLIPTIC.LEAST_RESIDUAL);
    else if (size <= ELLIPTIC.LEEWAY * allowed) return { residual, newtonSteps, cycles };

    const found = conjugateGradients(multigrid, residual, allowed);
    if (!found) return 'linear';
    cycles += found.cycles;
    addScaled(next.enthalpy, 1, found.solution);
    next.velocity.forEach((u, axis) =>
      responses[axis].forEach(
        (response, face) => (u[face] -= response * gradientAt(mesh, found.solution, axis, face, widths[axis])),
      ),
    );
    if (hasLinearEnthalpy(gas)) return { residual, newtonSteps: 1, cycles };
  }
  return 'newton';
}

/** Σ σ times the fluid fraction over some cells, and how that grows with a rise of their ψ. */
export function massOf(problem: Problem, enthalpy: Float64Array, cells: Int32Array): [mass: number, slope: number] {
  const { fraction, rest } = meshOf(problem);
  let [mass, slope] = [0, 0];
  for (const i of cells) {
    const own = sigmaAndSlope(problem.gas, enthalpy[i], rest[i]);
    mass += fraction[i] * own[0];
    slope += fraction[i] * own[1];
  }
  return [mass, slope];
}

/** Shifts the ψ of each sealed region, which moves no fluid, until it has its mass. As a whole it is then owed none. */
export function restoreMasses(
  problem: Problem,
  { enthalpy, owed, masses }: Omit<StaggeredState<Float64Array>, 'velocity' | 'sideMemory'>,
): void {
  const { sealed, fraction, rest } = meshOf(problem);
  sealed.forEach((cells, region) => {
    const [[mass, slope], debt] = [massOf(problem, enthalpy, cells), cells.reduce((sum, i) => sum + owed[i], 0)];
    for (const i of cells) {
      owed[i] -= (debt * fraction[i] * sigmaAndSlope(problem.gas, enthalpy[i], rest[i])[1]) / slope;
      enthalpy[i] += (masses[region] - mass) / slope;
    }
  });
}
