import { largestMagnitude } from '../../common/field';
import { apertureOf, FACE_MARKS, meshOf, reachOf, type Mesh } from '../../mesh/mesh';
import { placeAlong } from '../../model/layout';
import { viscosityOf } from '../../model/model';
import { DIFFUSION_CONSTANTS, settlingTime } from '../../scheme/diffusion';
import { ELLIPTIC } from '../../scheme/elliptic';
import type { Problem } from '../../scheme/problem';
import { conjugateGradients, largestResidual } from '../elliptic/conjugate-gradients';
import type { Multigrid } from '../elliptic/multigrid';
import type { Flow } from './flow';
import { frictionOf, type StageWork } from './stage';

/**
 * Times the viscosity and the slope of the velocity, the stress from a neighbour for each unit of the face's aperture. At a step
 * in the terrain the plain mean density would overwhelm the shallows.
 */
export function conductance(
  { codes }: Mesh,
  { sections, immersion }: Pick<Flow, 'sections' | 'immersion'>,
  axis: number,
  face: number,
  other: number,
): number {
  const own = sections[axis][face];
  const theirs = sections[axis][other] || own;
  const here = apertureOf(codes[axis][face]) * (immersion?.open[axis][face] ?? 1);
  const there = apertureOf(codes[axis][other]) * (immersion?.open[axis][other] ?? 1);
  const link = here && Math.min(1, there / here);
  return own && (link * 2 * own * theirs) / (own + theirs);
}

/** An implicit step of length τ under viscosity and friction, for the change of the velocities along an axis. */
interface ViscousStep {
  axis: number;
  tau: number;
  flow: Pick<Flow, 'velocity' | 'sections' | 'immersion'>;
  frictionOn(face: number): number;
  /** What a face would gain without viscosity, and the friction as it is now. */
  gainOn(face: number): number;
  /** The velocities of the faces that are not solved for, as on a wall. Without them such a face holds nothing. */
  given?: Float64Array;
  /** The residual that will do, from the first. */
  allowed(first: number): number;
}

/** `multigrid` is that of the faces. Calls `take` with each change, or returns false if the solve does not converge. */
function solve(
  problem: Problem,
  multigrid: Multigrid,
  step: ViscousStep,
  take: (face: number, change: number) => void,
): boolean {
  const mesh = meshOf(problem);
  const { axis, tau, flow, given } = step;
  const { level, indices } = multigrid;
  const { layout, metric, cellOf } = mesh;
  const codes = mesh.codes[axis];
  const u = flow.velocity[axis];
  const viscosity = viscosityOf(problem);
  const zeros = (): Float64Array => new Float64Array(level.count);
  const diagonal = zeros();
  const residual = zeros();
  const weights = level.cells.map(zeros);
  const solved = new Map<number, number>();
  for (const row of indices.indexOf) {
    const places = level.cells.map((_, along) => placeAlong(level, row, along));
    const face = places.reduce((sum, place, along) => sum + (place + layout.ghosts[along]) * layout.strides[along], 0);
    const open = flow.immersion?.open[axis][face] ?? 1;
    if (!(codes[face] & FACE_MARKS.SOLVED) || open === 0) continue;
    solved.set(row, face);
    // The box of an outflow's face ends at the side.
    const share = cellOf[face] < 0 || cellOf[mesh.below[axis][face]] < 0 ? 0.5 : 1;
    const passage = apertureOf(codes[face]) * open * metric.boxSize(axis, face);
    const mass = share * passage * flow.sections[axis][face];
    diagonal[row] = mass * (1 + tau * step.frictionOn(face));
    residual[row] = mass * step.gainOn(face);
    places.forEach((place, along) =>
      [mesh.below[along][face], mesh.above[along][face]].forEach((other, upper) => {
        const isImage = along !== axis && layout.ghosts[along] && place === upper * (layout.cells[along] - 1);
        const isGiven = !isImage && !(codes[other] & FACE_MARKS.SOLVED);
        if (reachOf(codes[face], along, upper) === 0 || (isGiven && !given)) return;
        const span = metric.boxWidth(axis, face, along) * metric.distance(axis, upper ? other : face, along);
        const weight =
          (tau * viscosity * (along === axis ? 1 : share) * passage * conductance(mesh, flow, axis, face, other)) /
          span;
        residual[row] += weight * ((isGiven ? given! : u)[other] - u[face]);
        if (isImage) diagonal[row] += weight * (1 - problem.sides[along][upper].viscousVelocity[axis].a);
        else if (isGiven) diagonal[row] += weight;
        else if (!upper) weights[along][row] = weight;
      }),
    );
  }
  multigrid.prepare({ diagonal, weights });
  const allowed = Math.max(step.allowed(largestResidual(multigrid, residual)), ELLIPTIC.LEAST_RESIDUAL);
  const found = conjugateGradients(multigrid, residual, allowed);
  if (found) for (const [row, face] of solved) take(face, found.solution[row]);
  return found !== undefined;
}

/** Lets viscosity and friction act on the velocities of a stage along an axis. Returns false if the solve does not converge. */
export function solveViscosity(problem: Problem, multigrid: Multigrid, work: StageWork, axis: number): boolean {
  const { codes, metric } = meshOf(problem);
  const { stage, dt, latest } = work;
  const u = latest.velocity[axis];
  const sought = work.next.velocity[axis];
  const tau = dt * stage.diagonal;
  const stiffness = metric.spacing.reduce((sum, width) => sum + (2 * tau * viscosityOf(problem)) / width ** 2, 1);
  const speed = largestMagnitude(u.filter((_, face) => codes[axis][face] & FACE_MARKS.SOLVED));
  const step: ViscousStep = {
    ...{ axis, tau, flow: { ...latest, immersion: work.movers }, given: sought },
    frictionOn: (face) => frictionOf(work, axis, face).rate,
    gainOn(face) {
      const { rate, pull } = frictionOf(work, axis, face);
      return sought[face] - u[face] + tau * (pull - rate * u[face]);
    },
    allowed: (first) =>
      Math.max(DIFFUSION_CONSTANTS.VISCOUS_REDUCTION * first, (problem.pressureTolerance * speed) / stiffness),
  };
  return solve(problem, multigrid, step, (face, change) => (sought[face] = u[face] + change));
}

/**
 * For each axis, the friction by which the pressure solve knows that walls hold back a viscous fluid. Without it the pressure
 * along a narrow channel would take hundreds of steps to build. It is a share of 1 over the velocity that a unit force would give.
 */
export function resistances(problem: Problem, multigrid: Multigrid): Float64Array[] {
  const { friction } = meshOf(problem);
  const tau = settlingTime(problem);
  const { RESISTANCE_SHARE, RESISTANCE_REDUCTION } = DIFFUSION_CONSTANTS;
  const [velocity, sections] = [0, 1].map((value) => friction.map((own) => own.map(() => value)));
  return friction.map((own, axis) => {
    const resistance = new Float64Array(own.length);
    const step = {
      axis,
      tau,
      flow: { velocity, sections },
      frictionOn: (face: number) => own[face],
      gainOn: () => tau,
    };
    solve(
      problem,
      multigrid,
      { ...step, allowed: (first) => RESISTANCE_REDUCTION * first },
      (face, speed) => (resistance[face] = speed > 0 ? RESISTANCE_SHARE / speed : 0),
    );
    return resistance;
  });
}
