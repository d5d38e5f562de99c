import { FACE_MARKS, meshOf } from '../../mesh/mesh';
import { dampsShocks, isUniform, type Problem } from '../../scheme/problem';
import { eddyForces } from './eddies';
import { ExplicitTerms } from './explicit-terms';
import { slopeAt } from './gradients';
import { bulkViscosity } from './shocks';
import { frictionOf, type StageWork } from './stage';
import { predictWater } from './water-momentum';

/** Away from bodies and sides it is conservative: what a box gains is shared by the mass that it will then have, so a shock runs at its speed. */
function predictGas(problem: Problem, work: StageWork, terms: ExplicitTerms, face: number): void {
  const { stage, dt, start, latest, next, earlier, known, responses, implicit, movers } = work;
  const mesh = meshOf(problem);
  const { axis } = terms;
  const tau = dt * stage.diagonal;
  const lower = mesh.below[axis][face];
  const u = latest.velocity[axis][face];
  const before = start.velocity[axis][face];
  const density = mesh.metric.boxMean(axis, face, latest.density[lower], latest.density[face]);
  const oldDensity = mesh.metric.boxMean(axis, face, start.density[lower], start.density[face]);
  const gains = terms.gainsOf(face, density);
  const conserves = !isUniform(problem) && terms.isWhole(face);
  const mass = conserves ? Math.max(oldDensity + dt * stage.share * gains.mass, oldDensity / 2) : density;
  const gain =
    terms.alongWall(face, gains.momentum + (implicit ? 0 : gains.viscous)) +
    (conserves ? gains.mass * (u - before) : 0) +
    terms.forcesOn(face);

  if (stage.earlierWeight !== 0)
    earlier.push[axis][face] +=
      (stage.earlierWeight * (conserves ? density : 1) * (u - known[axis][face])) / (dt * stage.earlierDiagonal);
  const pushed = stage.isLast ? earlier.push[axis][face] / (conserves ? mass : 1) : 0;
  known[axis][face] = before + dt * ((stage.share * gain) / mass + pushed);
  const free = known[axis][face] - tau * slopeAt(mesh, next.enthalpy, axis, face);
  const { rate, pull } = frictionOf(work, axis, face);
  const drag = tau * rate;
  // An implicit viscosity takes the friction into its own solve. The pressure must still know what an open side resists.
  const isOnSide = mesh.cellOf[face] < 0 || mesh.cellOf[lower] < 0;
  next.velocity[axis][face] = implicit ? free : (free + tau * pull) / (1 + drag);
  const felt = implicit ? (isOnSide ? drag : 0) + tau * implicit.resistances[axis][face] : drag;
  responses[axis][face] = tau / (1 + felt);
  if (movers?.open[axis][face] === 0) {
    next.velocity[axis][face] = movers.targets[axis][face];
    responses[axis][face] = 0;
  }
}

/** Sets the stage's velocities to what the momentum equation gives with the ψ that the stage has so far. */
export function predictVelocity(problem: Problem, work: StageWork, force?: Float64Array[]): void {
  const { stage, dt, latest, earlier, water } = work;
  const bulk = dampsShocks(problem) ? bulkViscosity(problem, latest, dt).pressure : undefined;
  const eddies = work.eddyViscosity && eddyForces(problem, latest, work.eddyViscosity);
  const predict = water ? predictWater : predictGas;
  meshOf(problem).codes.forEach((codes, axis) => {
    const terms = new ExplicitTerms(problem, latest, axis, force?.[axis], bulk, eddies?.[axis]);
    for (let face = 0; face < codes.length; face++) {
      if (!(codes[face] & FACE_MARKS.SOLVED)) continue;
      earlier.velocity[axis][face] +=
        stage.earlierWeight * (latest.immersion?.open[axis][face] ?? 1) * latest.velocity[axis][face];
      predict(problem, work, terms, face);
    }
  });
}
