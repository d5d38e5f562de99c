import { sum } from 'd3-array';
import { median } from '../../common/field';
import { FACE_MARKS, meshOf, type MeshSide } from '../../mesh/mesh';
import { enthalpyOf, soundOf } from '../../model/enthalpy';
import { headsOn, surroundingsOf, type Surroundings } from '../../model/farfield';
import { inertia, type Gas } from '../../model/gas';
import { inductionOf } from '../../model/induced';
import { viscosityOf } from '../../model/model';
import { openFaceCount, openSides, sampleSide, type OpenSide, type SideValues } from '../../model/openings';
import { driftField } from '../../model/side-memory';
import { depthOf } from '../../model/wetting';
import type { Problem } from '../../scheme/problem';
import { FARFIELD_CONSTANTS } from '../../scheme/sides';
import { STAGGERED_CONSTANTS } from '../../scheme/staggered';
import {
  chokedEnthalpy,
  enthalpyFromInside,
  outwardSpeeds,
  runsUpstream,
  setImpedance,
  type Grip,
} from './characteristics';
import { dryEnthalpy } from './draining';
import type { StageWork } from './stage';

const { RELAXATION, SONIC } = STAGGERED_CONSTANTS;
const { RIGID, SUPERSONIC_GRIP, STEEP_STREAM, LEAST_INCIDENCE, LEAST_SHOCK, RETURN_RATE, PROJECTED_GIVE } =
  FARFIELD_CONSTANTS;

/** The fluid on one side of a face. Its speed is that out of the domain. */
interface Beside {
  psi: number;
  density: number;
  sound: number;
  speed: number;
}

/** The ψ on a face is `psi` + `impedance` · (its speed out of the domain − `speed`). */
interface Condition {
  psi: number;
  impedance: number;
  speed: number;
}

/**
 * The cosine between the normal of a side and that of the waves that leave by it. Sound is taken to meet it head on. But a
 * supersonic stream along it has steady Mach waves. `normal` and `squared` are the normal part and the square of the Mach number.
 */
function incidenceOf(normal: number, squared: number): number {
  if (squared <= 1 || normal ** 2 >= 1) return 1;
  return Math.max(LEAST_INCIDENCE, (Math.sqrt((squared - 1) * (squared - normal ** 2)) - normal) / squared);
}

/** The rise of ψ over that of the speed, in a wave that runs into the `far` fluid: a shock if it is much denser behind, and else a simple wave. */
function impedanceBetween({ gamma }: Gas, near: Beside, far: Beside): number {
  // Over terrain the fluid inside may be denser at the same ψ.
  const isShock =
    far.density > 0 &&
    near.density > LEAST_SHOCK * far.density &&
    near.psi - far.psi > (LEAST_SHOCK - 1) * far.sound ** 2;
  if (!isShock) return (near.sound + far.sound) / 2;
  const pressure = (near.density * near.sound ** 2 - far.density * far.sound ** 2) / gamma;
  return (near.psi - far.psi) / Math.sqrt(pressure * (1 / far.density - 1 / near.density));
}

/**
 * A side with a stream beyond it. The wave that comes in has no strength: ψ − ψ∞ = Z (u − u∞), with u the speed out of the domain
 * and Z the impedance of sound. That is a friction on its faces, and at low Mach number it holds u. Where the side _yields_,
 * u∞ drifts towards what lasts, so that it holds ψ in the end, and wakes can leave.
 */
export class FarSide {
  private readonly side: MeshSide;
  private readonly surroundings: Surroundings;
  private readonly heads: number[][];

  constructor(
    private readonly problem: Problem,
    open: OpenSide,
  ) {
    this.side = meshOf(problem).sides.find(({ name }) => name === open.name)!;
    this.surroundings = surroundingsOf(problem, open);
    this.heads = headsOn(problem, open);
  }

  /** `memory` starts at the side's first face. */
  impose(work: StageWork, moments: SideValues[], memory: Float64Array): Grip {
    const { problem, side } = this;
    const { codes, metric } = meshOf(this.problem);
    const outwards = outwardSpeeds(work.latest, side);
    const width = metric.width(side.axis, side.inner[0]);
    side.faces.forEach((face, i) => {
      if (codes[side.axis][face] & FACE_MARKS.PASSABLE)
        this.hold(work, i, this.conditionOn(work, i, outwards[i], moments, memory));
    });
    const streams = side.faces.map((_, i) => this.streamAt(moments[work.stage.number - 1], memory, i));
    return {
      velocity: codes.map((_, along) => streams.map((stream) => stream[along])),
      // Only viscosity tells fluid that leaves of the stream.
      free: outwards.map((speed) => (speed > 0 ? speed / (speed + viscosityOf(problem) / width) : 0)),
    };
  }

  /** With what the bodies induce. */
  private streamAt({ motion }: SideValues, memory: Float64Array, i: number): number[] {
    const { problem } = this;
    const slotOf = (axis: number): number => (driftField(problem) + 1 + axis) * openFaceCount(problem) + i;
    return motion.map((component, axis) => component[i] + (inductionOf(problem) ? memory[slotOf(axis)] : 0));
  }

  private fluidOf(psi: number, density: number, speed: number): Beside {
    return { psi, density, speed, sound: Math.min(RIGID, soundOf(this.problem.gas, density)) };
  }

  /**
   * How far a side that yields turns, in a step, from the wave's condition to holding ψ. In a duct, where waves do not spread,
   * only a wake needs that, or a step that is far too long for sound.
   */
  private relaxationOf(dt: number, sound: number, speed: number): { decay: number; spreading: number } {
    const { grid, gas } = this.problem;
    const { axis } = this.side;
    if (gas.mach === 0) return { decay: 0, spreading: 1 };
    const crossings = (sound * dt) / (grid.upper[axis] - grid.lower[axis]);
    const spreading = this.surroundings.endsDuct ? Math.min(1, speed / sound + RELAXATION * crossings) : 1;
    return { decay: Math.exp(-RELAXATION * crossings * spreading), spreading };
  }

  private conditionOn(
    work: StageWork,
    i: number,
    speed: number,
    moments: SideValues[],
    memory: Float64Array,
  ): Condition {
    const { problem, side } = this;
    const { stage, dt, start, latest, water } = work;
    const { gas } = problem;
    const { axis } = side;
    const sense = side.upper ? 1 : -1;
    const rest = meshOf(problem).rest[side.ghosts[i]];
    const sigma = moments[stage.number].sigma[i];
    const [first, stream] = [0, stage.number].map((moment) => this.streamAt(moments[moment], memory, i));
    const [initial, given, last] = [0, stage.number, -1].map((moment) =>
      moments.at(moment)!.motion.map((own) => own[i]),
    );
    // What the bodies induce keeps Bernoulli's sum.
    const fall = sum(stream, (own, along) => ((own - given[along]) * (own + given[along])) / 2);
    const far = this.fluidOf(
      enthalpyOf(gas, sigma, rest) - fall,
      (water ? depthOf : inertia)(gas, sigma, rest),
      sense * stream[axis],
    );
    const near = this.fluidOf(enthalpyFromInside(problem, latest, side, i), latest.density[side.inner[i]], speed);

    const whole = Math.hypot(...last);
    const normal = sense * last[axis];
    const yields =
      normal >= STEEP_STREAM * whole ||
      (!this.surroundings.isFlank && whole < far.sound && normal > -STEEP_STREAM * whole);
    const { decay, spreading } = yields ? this.relaxationOf(dt, far.sound, whole) : { decay: 1, spreading: 0 };
    const slot = driftField(problem) * openFaceCount(problem) + i;
    const lag = sense * (start.velocity[axis][side.faces[i]] - first[axis]);
    const [leaving, returning] = [decay, decay ** RETURN_RATE].map((left) => lag + left * (memory[slot] - lag));
    const drift = (memory[slot] = yields ? median(0, leaving, returning) : 0);
    const driving = sum(this.heads[i], (head, along) => (head * (last[along] - initial[along])) / dt);

    const sound = (near.sound + far.sound) / 2;
    const squared = whole < far.sound ? 0 : (whole ** 2 + far.psi - near.psi) / sound ** 2;
    const ofWaves =
      (decay * impedanceBetween(gas, near, far)) / incidenceOf((speed + far.speed) / (2 * sound), squared);
    // Fluid that comes back loses the energy of its inward speed.
    const impedance = ofWaves + (spreading * Math.max(0, -speed)) / 2;
    const wave = {
      psi: far.psi + (1 - decay) * driving,
      impedance,
      speed: far.speed + (impedance && (drift * ofWaves) / impedance),
    };
    return this.met(wave, near, far);
  }

  /** What is left of the `wave`'s condition, as nothing passes a side faster than sound unless it came so. Its ψ is that on the face. */
  private met(wave: Condition, near: Beside, far: Beside): Condition {
    const { gas } = this.problem;
    const { impedance } = wave;
    const arriving = near.psi - wave.psi + near.sound * (near.speed - wave.speed);
    const psi = wave.psi + (impedance * arriving) / (impedance + near.sound);
    if (gas.mach > 0) {
      const choked = chokedEnthalpy(gas, near.psi, near.sound, near.speed);
      const jumped = near.density * (1 + (psi - near.psi) / near.sound ** 2);
      const isFelt = near.speed < near.sound || runsUpstream(gas, near.speed, near.density, jumped);
      if (far.density === 0 || psi <= choked || !isFelt) return { psi: choked, impedance: 0, speed: 0 };
      const fed = chokedEnthalpy(gas, far.psi, far.sound, -far.speed);
      const sonic = (2 * far.sound - (gas.gamma - 1) * far.speed) / (gas.gamma + 1);
      const isSupersonic = -far.speed > SONIC * far.sound;
      if (isSupersonic ? !runsUpstream(gas, -far.speed, far.density, near.density) : psi <= fed && sonic > 0)
        return { psi: fed, impedance: SUPERSONIC_GRIP * far.sound, speed: Math.min(far.speed, -sonic) };
    }
    // The same condition about the ψ that the face will have, which gives the density that it carries.
    const own = median(psi, near.psi, wave.psi);
    return { psi: own, impedance, speed: wave.speed + (impedance && (own - wave.psi) / impedance) };
  }

  private hold(work: StageWork, i: number, { psi, impedance, speed }: Condition): void {
    const { problem } = this;
    const { axis, upper, faces, ghosts } = this.side;
    const { next, water } = work;
    const least = water ? dryEnthalpy(problem, ghosts[i]) : -Infinity;
    setImpedance(problem, work, [axis, faces[i]], impedance, upper ? speed : -speed);
    next.enthalpy[ghosts[i]] = Math.max(psi, least);
    if (water) water.feeds[ghosts[i]] = Number(psi > least);
  }
}

/** Makes the far-field sides hold their streams in a projection. They give way a little, to whatever the other sides bring. */
export function holdStreams(problem: Problem, { time, next, responses }: StageWork): void {
  const { sides, codes } = meshOf(problem);
  for (const open of openSides(problem).filter(({ opening }) => opening.isFar)) {
    const { axis, faces } = sides.find(({ name }) => name === open.name)!;
    const { motion } = sampleSide(problem, open, time);
    faces.forEach((face, i) => {
      if (codes[axis][face] & FACE_MARKS.PASSABLE) {
        next.velocity[axis][face] = motion[axis][i];
        responses[axis][face] = PROJECTED_GIVE;
      }
    });
  }
}
