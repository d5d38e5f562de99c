import { sum } from 'd3-array';
import { largestMagnitude } from '../../common/field';
import { apertureOf, meshOf } from '../../mesh/mesh';
import { hasLinearEnthalpy, sigmaAndSlope } from '../../model/enthalpy';
import type { Gas } from '../../model/gas';
import { resolvedWidths } from '../../model/model';
import { ELLIPTIC, pressureGrounding } from '../../scheme/elliptic';
import { MAX_NEWTON_STEPS } from '../../scheme/failures';
import type { Problem } from '../../scheme/problem';
import { STAGGERED_CONSTANTS } from '../../scheme/staggered';
import { conjugateGradients, largestResidual } from '../elliptic/conjugate-gradients';
import type { Multigrid } from '../elliptic/multigrid';
import { gradientAt } from './gradients';
import { opennessOf } from './immersion';
import { vacatedIn } from './movers';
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
  const { start, next, owed, deferred, movers } = work;
  const moved = movedMasses(problem, work);
  const repaid = STAGGERED_CONSTANTS.REPAID * work.stage.share;
  const [residual, excess, diagonal, kept, shift] = [0, 1, 2, 3, 4].map(() => new Float64Array(owed.length));
  for (const i of indexOf) {
    const open = movers ? opennessOf(meshOf(problem), movers, i) : 1;
    if (open === 0) continue;
    // What a body gives up must be filled, so a cell that opens fast has at least that capacity.
    const volume = open * fraction[i] * metric.size(i);
    const vacated = movers ? fraction[i] * vacatedIn(problem, movers, i) : 0;
    const [sigma, slope] = sigmaAndSlope(gas, next.enthalpy[i], rest[i]);
    const capacity = gas.compressibility * Math.max(volume, vacated);
    let left = repaid * owed[i] + capacity * (start.sigma[i] - sigma);
    let size = capacity * Math.abs(sigma);
    left -= vacated * start.density[i] + (work.stage.isLast ? deferred[i] : 0);
    if (work.water) left += suppliedIn(problem, work, i) + work.dt * work.stage.share * work.water.piped[i];
    for (let axis = 0; axis < moved.length; axis++) {
      left += moved[axis][i] - moved[axis][above[axis][i]];
      size += Math.abs(moved[axis][i]);
    }
    // That of the whole cell. The divergence of a sliver is so large that its stress would overshoot.
    const mass = volume && metric.size(i) * work.latest.density[i];
    const stress = mass && (work.implicit?.viscosity ?? 0) / (work.dt * work.stage.diagonal * mass);
    kept[i] = 1 / (1 + stress * capacity * slope);
    residual[i] = kept[i] * left;
    diagonal[i] = kept[i] * capacity * slope;
    shift[i] = kept[i] * stress * left;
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
  const mesh = meshOf(problem);
  const widths = resolvedWidths(problem);
  const { stage, dt, latest, next, responses } = work;
  const tau = dt * stage.diagonal;
  const grounding = pressureGrounding(problem);
  const weights = responses.map((response, axis) =>
    response.map((own, face) => {
      const passage = apertureOf(mesh.codes[axis][face]) * latest.sections[axis][face] * mesh.metric.area(axis, face);
      return (
        (tau * own * passage * (work.movers?.open[axis][face] ?? 1)) / (widths[axis] * mesh.metric.gap(axis, face))
      );
    }),
  );
  const speed = Math.max(
    ...next.velocity.map((u, axis) => largestMagnitude(u.map((each, face) => latest.sections[axis][face] && each))),
  );
  let allowed = (pressureTolerance * speed * Math.min(...widths, 1e30)) / (2 * widths.length * tau);
  let cycles = 0;

  for (let newtonSteps = 0; newtonSteps < MAX_NEWTON_STEPS; newtonSteps++) {
    const { residual, excess, diagonal, kept, shift } = linearise(problem, gas, work);
    if (grounding > 0)
      for (const i of mesh.indexOf)
        diagonal[i] += grounding * sum(weights, (own, axis) => own[i] + own[mesh.above[axis][i]]);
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
