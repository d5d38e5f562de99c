import { FACE_MARKS, meshOf } from '../../mesh/mesh';
import { dampsShocks, isUniform, type Problem } from '../../scheme/problem';
import { ExplicitTerms } from './explicit-terms';
import { slopeAt } from './gradients';
import { bulkViscosity } from './shocks';
import type { StageWork } from './stage';
import { predictWater } from './water-momentum';

/** Away from bodies and sides it is conservative: what a box gains is shared by the mass that it will then have, so a shock runs at its speed. */
function predictGas(problem: Problem, work: StageWork, terms: ExplicitTerms, face: number): void {
  const { stage, dt, start, latest, next, friction, sliding, earlier, responses } = work;
  const [mesh, { axis }, tau] = [meshOf(problem), terms, dt * stage.diagonal];
  const [lower, u, before] = [mesh.below[axis][face], latest.velocity[axis][face], start.velocity[axis][face]];
  const density = mesh.metric.boxMean(axis, face, latest.density[lower], latest.density[face]);
  const oldDensity = mesh.metric.boxMean(axis, face, start.density[lower], start.density[face]);
  const [gains, conserves] = [terms.gainsOf(face, density), !isUniform(problem) && terms.isWhole(face)];
  const mass = conserves ? Math.max(oldDensity + dt * stage.share * gains.mass, oldDensity / 2) : density;
  const gain =
    terms.alongWall(face, gains.momentum + gains.viscous) +
    (conserves ? gains.mass * (u - before) : 0) +
    terms.forcesOn(face);

  const [drag, target] = [friction[axis][face], sliding[axis][face]];
  const push = drag * (target - u) - slopeAt(mesh, latest.enthalpy, axis, face);
  earlier.push[axis][face] += stage.earlierWeight * push * (conserves ? density : 1);
  const pushed = stage.isLast ? earlier.push[axis][face] / (conserves ? mass : 1) : 0;
  const known = before + dt * ((stage.share * gain) / mass + pushed);
  next.velocity[axis][face] =
    (known + tau * (drag * target - slopeAt(mesh, next.enthalpy, axis, face))) / (1 + tau * drag);
  responses[axis][face] = tau / (1 + tau * drag);
}

/** Sets the stage's velocities to what the momentum equation gives with the ψ that the stage has so far. */
export function predictVelocity(problem: Problem, work: StageWork, force?: Float64Array[]): void {
  const { stage, dt, latest, earlier, water } = work;
  const bulk = dampsShocks(problem) ? bulkViscosity(problem, latest, dt).pressure : undefined;
  const predict = water ? predictWater : predictGas;
  meshOf(problem).codes.forEach((codes, axis) => {
    const terms = new ExplicitTerms(problem, latest, axis, force?.[axis], bulk);
    for (let face = 0; face < codes.length; face++) {
      if (!(codes[face] & FACE_MARKS.SOLVED)) continue;
      earlier.velocity[axis][face] += stage.earlierWeight * latest.velocity[axis][face];
      predict(problem, work, terms, face);
    }
  });
}
