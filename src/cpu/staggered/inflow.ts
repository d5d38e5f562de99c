import { FACE_MARKS, meshOf, type MeshSide } from '../../mesh/mesh';
import { enthalpyOf, sigmaOf, soundOf } from '../../model/enthalpy';
import { THINNEST, type Gas } from '../../model/gas';
import type { SideValues } from '../../model/openings';
import { criticalDepth, gravityIn } from '../../model/wetting';
import type { Problem } from '../../scheme/problem';
import { stagesOf } from '../../scheme/stages';
import { STAGGERED_CONSTANTS } from '../../scheme/staggered';
import { enthalpyFromInside, runsUpstream } from './characteristics';
import type { Shares } from './discharges';
import type { StageWork } from './stage';

const { SONIC } = STAGGERED_CONSTANTS;

/** The density at which a flux of mass has this Mach number. */
function densityAtMach(gas: Gas, flux: number, mach: number): number {
  const share = Math.max(0, flux) / (mach * gas.referenceDensity * soundOf(gas, gas.referenceDensity));
  return gas.referenceDensity * share ** (2 / (gas.gamma + 1));
}

/**
 * Below the speed of sound the density comes from inside. Above it the side gives that too, unless a jump has run up to it.
 * Returns the velocity that it had in the stage before.
 */
export function imposeInflow(
  problem: Problem,
  work: StageWork,
  side: MeshSide,
  moments: SideValues[],
  memory: Float64Array,
  shares?: Shares,
): number[][] {
  const { gas } = problem;
  const { rest, codes } = meshOf(problem);
  const { stage, latest, next, earlier, water } = work;
  const opening = side.side.opening!;
  const { axis, upper } = side;
  const now = moments[stage.number];
  const givesVelocity = opening.motionForm === 'velocity';
  const entering = latest.velocity.map(() => side.faces.map(() => 0));
  side.faces.forEach((face, i) => {
    if (!(codes[axis][face] & FACE_MARKS.PASSABLE)) return;
    const normalAt = (moment: number): number =>
      shares ? shares.factors[i] * (moments[moment].motion[axis][i] + shares.rated) : moments[moment].motion[axis][i];
    const ghost = side.ghosts[i];
    const given = (upper ? -1 : 1) * normalAt(stage.number);
    let section = latest.sections[axis][face];
    const sigma = opening.densityForm
      ? now.sigma[i]
      : givesVelocity
        ? sigmaOf(gas, memory[i], rest[ghost])
        : (densityAtMach(gas, given, memory[i]) - rest[ghost]) / gas.compressibility;
    const density = Math.max(THINNEST * section, rest[ghost] + gas.compressibility * sigma);
    const inwards = givesVelocity ? given : given && given / density;
    const isSupersonic = gas.mach > 0 && inwards > SONIC * soundOf(gas, density);
    const isFree = isSupersonic && !runsUpstream(gas, inwards, density, latest.density[side.inner[i]]);
    next.enthalpy[ghost] = isFree ? enthalpyOf(gas, sigma, rest[ghost]) : enthalpyFromInside(problem, latest, side, i);
    let mostLeaving = Infinity;
    if (water) {
      // Water runs onto dry ground at the critical depth, and cannot be drawn out faster than its waves.
      const most = Math.max(0, ...moments.map((_, moment) => (upper ? -1 : 1) * normalAt(moment)));
      const critical = criticalDepth(gas, givesVelocity ? most * density : most);
      const least =
        opening.densityForm || givesVelocity
          ? Math.min(critical, density || critical)
          : critical / memory[i] ** (2 / 3);
      next.enthalpy[ghost] = Math.max(next.enthalpy[ghost], gravityIn(gas) * (least - rest[ghost]));
      section = latest.sections[axis][face] = Math.max(section, least);
      water.feeds[ghost] = 1;
      mostLeaving = soundOf(gas, section);
    }

    // A flux of mass that the case gives, whole or as a density and a velocity, is met whatever density the face carries.
    const factor = !givesVelocity ? 1 / section : isSupersonic && opening.densityForm ? density / section : 1;
    const velocityIn = (moment: number): number =>
      section &&
      (upper ? Math.min(mostLeaving, factor * normalAt(moment)) : Math.max(-mostLeaving, factor * normalAt(moment)));
    next.velocity[axis][face] = velocityIn(stage.number);
    earlier.velocity[axis][face] = stagesOf(problem).reduce(
      (sum, { number, earlierWeight }) => sum + earlierWeight * velocityIn(number - 1),
      0,
    );
    entering.forEach(
      (component, along) =>
        (component[i] = section && moments[stage.number - 1].motion[along][i] / (givesVelocity ? 1 : section)),
    );
  });
  return entering;
}
