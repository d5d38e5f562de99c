import { median } from '../../common/field';
import { GivenSides } from '../../mesh/balance';
import { apertureOf, FACE_MARKS, meshOf, type MeshSide } from '../../mesh/mesh';
import { enthalpyOf, sigmaOf, soundOf } from '../../model/enthalpy';
import { THINNEST, type Gas } from '../../model/gas';
import { spacing } from '../../model/grid';
import { openFaceCount, type OpenSide, type SideValues } from '../../model/openings';
import { tallyField } from '../../model/side-memory';
import { criticalDepth, depthOf, gravityIn } from '../../model/wetting';
import type { Problem } from '../../scheme/problem';
import { samplingStep, STAGES, STAGGERED_CONSTANTS } from '../../scheme/staggered';
import { sharesOn, type Shares } from './discharges';
import { dryEnthalpy } from './draining';
import type { Flow } from './flow';
import { riseBetween } from './shores';
import type { StageWork } from './stage';

const { RELAXATION, SAMPLED_FACES, LEAST_OUTFLOW, SONIC } = STAGGERED_CONSTANTS;

/** The density at which a flux of mass has this Mach number. */
function densityAtMach(gas: Gas, flux: number, mach: number): number {
  const share = Math.max(0, flux) / (mach * gas.referenceDensity * soundOf(gas, gas.referenceDensity));
  return gas.referenceDensity * share ** (2 / (gas.gamma + 1));
}

/** Whether a jump from the density `upstream` up to `downstream` runs against a stream of this speed. */
function runsUpstream(gas: Gas, speed: number, upstream: number, downstream: number): boolean {
  const soundSquared = (soundOf(gas, upstream) ** 2 + soundOf(gas, downstream) ** 2) / 2;
  return downstream > upstream && speed ** 2 < (downstream / upstream) * soundSquared;
}

/**
 * The ψ on face `i` of a side, as the flow inside has it. Over terrain that lies between a level surface, as of a lake,
 * and an even depth, as of a river.
 */
export function enthalpyFromInside(
  problem: Problem,
  { enthalpy, sigma }: Pick<Flow, 'enthalpy' | 'sigma'>,
  side: MeshSide,
  i: number,
): number {
  const [{ gas }, mesh] = [problem, meshOf(problem)];
  const { rest, below, above, codes } = mesh;
  const [inner, ghost, { axis, upper }] = [side.inner[i], side.ghosts[i], side];
  const deeper = (upper ? below : above)[axis][inner];
  const level = enthalpy[inner] + (mesh.lift[inner] - mesh.lift[ghost]);
  if (!problem.rest || gas.mach === 0) return level;
  const evenDepth = enthalpyOf(gas, sigma[inner] + (rest[inner] - rest[ghost]) / gas.compressibility, rest[ghost]);
  // A bank behind the cell tells nothing of the surface, and a dry cell has no water to spread.
  if (problem.wetting && depthOf(gas, sigma[inner], rest[inner]) <= problem.wetting.film)
    return Math.min(level, evenDepth);
  const isLinked =
    codes[axis][upper ? inner : deeper] & FACE_MARKS.PASSABLE &&
    depthOf(gas, sigma[deeper], rest[deeper]) > (problem.wetting?.film ?? 0);
  return isLinked ? median(level, evenDepth, level + riseBetween(mesh, enthalpy, deeper, inner) / 2) : level;
}

/** 1 where fluid comes back in through a side by which it also leaves, as in a vortex; 0 where the whole side is an inlet. */
function resistanceOf(outwards: number[]): (own: number) => number {
  const step = samplingStep(outwards.length);
  const sampled = Array.from({ length: SAMPLED_FACES }, (_, k) => outwards[(k * step) % outwards.length]);
  const [leaving, entering] = [Math.max(0, ...sampled), -Math.min(0, ...sampled)];
  return (own) => (own < 0 ? Math.min(1, leaving / (LEAST_OUTFLOW * Math.max(entering, -own))) : 0);
}

/** What the sides do in each stage. An open side holds only what its characteristics, in the flow as it is now, bring in. */
export class Sides {
  readonly given: GivenSides;
  /** For each side that shares out a discharge, those of the step in hand, or for a rating curve of the stage. */
  private readonly shares = new Map<string, Shares>();

  constructor(private readonly problem: Problem) {
    this.given = new GivenSides(problem);
  }

  /** `given` has the values of the open sides at the start and in each stage. Returns the memory for the next step. */
  impose(work: StageWork, given: SideValues[][], memory: Float64Array): Float64Array {
    const nextMemory = memory.slice();
    for (const side of meshOf(this.problem).sides) {
      const number = this.given.sides.findIndex(({ name }) => name === side.name);
      const [open, moments] = [this.given.sides[number], given.map((values) => values[number])];
      const own = open && nextMemory.subarray(open.firstFace);
      if (open?.opening.isShared && (work.stage.number === 1 || open.opening.rating))
        this.shares.set(side.name, sharesOn(this.problem, work, side, moments));
      if (open?.opening.kind === 'outflow') this.outflow(work, side, moments[work.stage.number], own);
      this.mirror(
        work,
        side,
        open?.opening.kind === 'inflow' ? this.inflow(work, side, open, moments, own) : undefined,
      );
    }
    return nextMemory;
  }

  /** Adds to the tallies in `memory` what passes the outflows in a step from this flow. They serve only a warning, so first order will do. */
  tally({ velocity, sections }: Flow, tracers: Float64Array[], dt: number, memory: Float64Array): void {
    const [{ problem }, { sides, codes }, count] = [this, meshOf(this.problem), openFaceCount(this.problem)];
    for (const { name, axis, upper, cells, firstFace, opening } of tracers.length > 0 ? this.given.sides : []) {
      if (opening.kind === 'inflow') continue;
      const width = spacing(problem.grid)[axis];
      sides
        .find((side) => side.name === name)!
        .faces.forEach((face, i) => {
          const left =
            ((upper ? dt : -dt) * apertureOf(codes[axis][face]) * sections[axis][face] * velocity[axis][face]) / width;
          [1, ...tracers.map((tracer) => tracer[cells[i]])].forEach(
            (value, k) =>
              (memory[(tallyField(problem, left > 0) + k) * count + firstFace + i] += Math.abs(left) * value),
          );
        });
    }
  }

  /** Gives the faces along the side their images in its ghost cells. `entering` is the velocity of an inflow. */
  private mirror({ latest }: StageWork, { side, axis, upper, inner }: MeshSide, entering?: number[][]): void {
    const { below, above, cellOf } = meshOf(this.problem);
    const [beyond, numbers] = [(upper ? above : below)[axis], new Map(entering && inner.map((index, i) => [index, i]))];
    latest.velocity.forEach((u, along) => {
      const { a, b } = side.viscousVelocity[along];
      inner.forEach((index, i) => {
        if (along === axis) return;
        const given = entering?.[along];
        const [own, before] = given ? [given[i], given[numbers.get(below[along][index]) ?? i]] : [0, 0];
        u[beyond[index]] = a * u[index] + b + own + before;
        if (cellOf[above[along][index]] < 0) u[beyond[above[along][index]]] = a * u[above[along][index]] + b + 2 * own;
      });
    });
  }

  /**
   * Below the speed of sound the density comes from inside. Above it the side gives that too, unless a jump has run up to it.
   * Returns the velocity that it had in the stage before.
   */
  private inflow(
    work: StageWork,
    side: MeshSide,
    { opening }: OpenSide,
    moments: SideValues[],
    memory: Float64Array,
  ): number[][] {
    const [{ gas }, { rest, codes }, { stage, latest, next, earlier, water }] = [
      this.problem,
      meshOf(this.problem),
      work,
    ];
    const shares = this.shares.get(side.name);
    const [{ axis, upper }, now, givesVelocity] = [side, moments[stage.number], opening.motionForm === 'velocity'];
    const entering = latest.velocity.map(() => side.faces.map(() => 0));
    side.faces.forEach((face, i) => {
      if (!(codes[axis][face] & FACE_MARKS.PASSABLE)) return;
      const normalAt = (moment: number): number =>
        shares ? shares.factors[i] * (moments[moment].motion[axis][i] + shares.rated) : moments[moment].motion[axis][i];
      const [ghost, given] = [side.ghosts[i], (upper ? -1 : 1) * normalAt(stage.number)];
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
      next.enthalpy[ghost] = isFree
        ? enthalpyOf(gas, sigma, rest[ghost])
        : enthalpyFromInside(this.problem, latest, side, i);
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
        [water.feeds[ghost], mostLeaving] = [1, soundOf(gas, section)];
      }

      // A flux of mass that the case gives, whole or as a density and a velocity, is met whatever density the face carries.
      const factor = !givesVelocity ? 1 / section : isSupersonic && opening.densityForm ? density / section : 1;
      const velocityIn = (moment: number): number =>
        section &&
        (upper ? Math.min(mostLeaving, factor * normalAt(moment)) : Math.max(-mostLeaving, factor * normalAt(moment)));
      next.velocity[axis][face] = velocityIn(stage.number);
      earlier.velocity[axis][face] = STAGES.reduce(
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

  /**
   * It holds its ψ, but cannot draw fluid out faster than sound. It lets go of fluid that is faster already, unless its
   * pressure drives a jump upstream. What it does to sound and to backflow is a friction on its faces.
   */
  private outflow(work: StageWork, side: MeshSide, given: SideValues, memory: Float64Array): void {
    const [{ gas, grid }, { rest, codes }, { dt, start, latest, next, friction, sliding, water }] = [
      this.problem,
      meshOf(this.problem),
      work,
    ];
    const [{ axis, upper }, width] = [side, spacing(grid)[side.axis]];
    const outwards = side.faces.map(
      (face) => latest.sections[axis][face] && (upper ? 1 : -1) * latest.velocity[axis][face],
    );
    const [resistanceAt, { absorbs, isFree, ground }] = [resistanceOf(outwards), side.side.opening!];
    side.faces.forEach((face, i) => {
      if (!(codes[axis][face] & FACE_MARKS.PASSABLE)) return;
      const [ghost, inner, speed] = [side.ghosts[i], side.inner[i], outwards[i]];
      const [density, sound] = [latest.density[inner], soundOf(gas, latest.density[inner])];
      const [held, inside] = [
        enthalpyOf(gas, given.sigma[i], rest[ghost]),
        enthalpyFromInside(this.problem, latest, side, i),
      ];
      const sonicSound = (2 * sound + (gas.gamma - 1) * speed) / (gas.gamma + 1);
      const choked = inside - (Math.max(0, sonicSound + sound) * Math.max(0, sound - speed)) / (gas.gamma + 1);
      const beyond = rest[ghost] + gas.compressibility * given.sigma[i];
      const [falls, isWet] = [ground?.falls[i], !water || depthOf(gas, given.sigma[i], rest[ghost]) > 0];
      const holds =
        gas.mach === 0 ||
        (isWet && !falls && held > choked && (speed < sound || runsUpstream(gas, speed, density, beyond)));
      // A free side lets no water in.
      next.enthalpy[ghost] = holds ? Math.min(held, isFree ? inside : held) : falls ? latest.enthalpy[inner] : choked;
      if (water) {
        next.enthalpy[ghost] = Math.max(next.enthalpy[ghost], dryEnthalpy(this.problem, ghost));
        water.feeds[ghost] = Number(isWet && !isFree);
        water.follows[ghost] = Number(falls);
      }

      // Sound that leaves raises ψ by c times its velocity. In steps that are far too long for sound, the side holds its ψ again.
      // A free side never does.
      const oldSound = soundOf(gas, start.density[inner]);
      const relaxed =
        absorbs && gas.mach > 0 ? Math.exp((-RELAXATION * oldSound * dt) / (width * grid.cells[axis])) : 0;
      const decay = isFree ? 1 : relaxed;
      const lasting = (memory[i] += (1 - decay) * (start.velocity[axis][face] - memory[i]));
      const impedance = decay && holds ? decay * oldSound : 0;
      // Fluid that comes back loses the energy of its inward speed, as if it were drawn from rest. So does water that pours in as fast as its waves.
      const pouring = water && speed < 0 ? Math.min(1, (speed / soundOf(gas, latest.sections[axis][face])) ** 2) : 0;
      const loss = (-Math.max(resistanceAt(speed), pouring) * speed) / 2;
      const [wallDrag, wallVelocity] = [
        meshOf(this.problem).friction[axis][face],
        meshOf(this.problem).sliding[axis][face],
      ];
      const drag = (friction[axis][face] = wallDrag + (2 * (impedance + loss)) / width);
      sliding[axis][face] = drag && (wallDrag * wallVelocity + (2 * impedance * lasting) / width) / drag;
    });
  }
}
