import { FACE_MARKS, meshOf, type MeshSide } from '../../mesh/mesh';
import { enthalpyOf, soundOf } from '../../model/enthalpy';
import type { SideValues } from '../../model/openings';
import { depthOf } from '../../model/wetting';
import type { Problem } from '../../scheme/problem';
import { samplingStep, STAGGERED_CONSTANTS } from '../../scheme/staggered';
import { chokedEnthalpy, enthalpyFromInside, outwardSpeeds, runsUpstream, setImpedance } from './characteristics';
import { dryEnthalpy } from './draining';
import type { StageWork } from './stage';

const { RELAXATION, SAMPLED_FACES, LEAST_OUTFLOW } = STAGGERED_CONSTANTS;

/** 1 where fluid comes back in through a side by which it also leaves, as in a vortex; 0 where the whole side is an inlet. */
function resistanceOf(outwards: number[]): (own: number) => number {
  const step = samplingStep(outwards.length);
  const sampled = Array.from({ length: SAMPLED_FACES }, (_, k) => outwards[(k * step) % outwards.length]);
  const leaving = Math.max(0, ...sampled);
  const entering = -Math.min(0, ...sampled);
  return (own) => (own < 0 ? Math.min(1, leaving / (LEAST_OUTFLOW * Math.max(entering, -own))) : 0);
}

/**
 * It holds its ψ, but cannot draw fluid out faster than sound. It lets go of fluid that is faster already, unless its
 * pressure drives a jump upstream. What it does to sound and to backflow is a friction on its faces.
 */
export function imposeOutflow(
  problem: Problem,
  work: StageWork,
  side: MeshSide,
  given: SideValues,
  memory: Float64Array,
): void {
  const { gas, grid } = problem;
  const { rest, codes } = meshOf(problem);
  const { dt, start, latest, next, water } = work;
  const { axis } = side;
  const outwards = outwardSpeeds(latest, side);
  const resistanceAt = resistanceOf(outwards);
  const { absorbs, isFree, ground } = side.side.opening!;
  side.faces.forEach((face, i) => {
    if (!(codes[axis][face] & FACE_MARKS.PASSABLE)) return;
    const ghost = side.ghosts[i];
    const inner = side.inner[i];
    const speed = outwards[i];
    const density = latest.density[inner];
    const sound = soundOf(gas, latest.density[inner]);
    const held = enthalpyOf(gas, given.sigma[i], rest[ghost]);
    const inside = enthalpyFromInside(problem, latest, side, i);
    const choked = chokedEnthalpy(gas, inside, sound, speed);
    const beyond = rest[ghost] + gas.compressibility * given.sigma[i];
    const falls = ground?.falls[i];
    const isWet = !water || depthOf(gas, given.sigma[i], rest[ghost]) > 0;
    const holds =
      gas.mach === 0 ||
      (isWet && !falls && held > choked && (speed < sound || runsUpstream(gas, speed, density, beyond)));
    // A free side lets no water in.
    next.enthalpy[ghost] = holds ? Math.min(held, isFree ? inside : held) : falls ? latest.enthalpy[inner] : choked;
    if (water) {
      next.enthalpy[ghost] = Math.max(next.enthalpy[ghost], dryEnthalpy(problem, ghost));
      water.feeds[ghost] = Number(isWet && !isFree);
      water.follows[ghost] = Number(falls);
    }

    // Sound that leaves raises ψ by c times its velocity. In steps that are far too long for sound, the side holds its ψ again.
    // A free side never does.
    const oldSound = soundOf(gas, start.density[inner]);
    const relaxed =
      absorbs && gas.mach > 0 ? Math.exp((-RELAXATION * oldSound * dt) / (grid.upper[axis] - grid.lower[axis])) : 0;
    const decay = isFree ? 1 : relaxed;
    const lasting = (memory[i] += (1 - decay) * (start.velocity[axis][face] - memory[i]));
    const impedance = decay && holds ? decay * oldSound : 0;
    // Fluid that comes back loses the energy of its inward speed, as if it were drawn from rest. So does water that pours in as fast as its waves.
    const pouring = water && speed < 0 ? Math.min(1, (speed / soundOf(gas, latest.sections[axis][face])) ** 2) : 0;
    const loss = (-Math.max(resistanceAt(speed), pouring) * speed) / 2;
    setImpedance(
      problem,
      work,
      [axis, face],
      impedance + loss,
      impedance && (impedance * lasting) / (impedance + loss),
    );
  });
}
