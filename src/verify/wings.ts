import { mean, range } from 'd3-array';
import { resolveCase } from '../case/case';
import type { Case } from '../case/schema';
import { blobSource } from '../io/bytes';
import { readSection } from '../io/outlines';
import { SIDE_NAMES } from '../model/sides';
import { atMost, heldTo, within } from './claims';
import { closeMapOf, mapOf, type Chapter, type Snapshot } from './lab';
import { rootOf } from './roots';

const GAMMA = 1.4;

/** A body without viscosity in a stream of unit speed and density along x, at a true Mach number. */
function inOpenAir(wing: object, mach: number, keys: object): Case {
  const stream = { type: 'farfield', velocity: [1, 0] };
  const definition = {
    mach: mach * Math.sqrt(GAMMA),
    gamma: GAMMA,
    sides: Object.fromEntries(SIDE_NAMES.slice(0, 4).map((side) => [side, stream])),
    bodies: { wing },
    initial: { density: 1, velocity: [1, 0] },
  };
  return resolveCase({ ...definition, ...keys });
}

/** The text of a Selig file, by the formula of NACA Report 460. As in the usual files, the trailing edge is a little blunt. */
function naca0012(): string {
  const rows = range(-40, 41).map((i) => {
    const x = Math.sin((i * Math.PI) / 80) ** 2;
    const half = 0.6 * (0.2969 * Math.sqrt(x) - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1015 * x ** 4);
    return `${x.toFixed(6)} ${(-Math.sign(i) * half).toFixed(6)}`;
  });
  return ['NACA 0012', ...rows].join('\n');
}

/** Of a unit chord, over the last twentieth of the run. */
function coefficientsOf({ history }: Snapshot): Record<'drag' | 'lift', number> {
  const isLate = (_: number, step: number): boolean => history.time[step] > 0.95 * history.time.at(-1)!;
  const [drag, lift] = ['X', 'Y'].map((axis) => 2 * mean(history[`wing.force${axis}`].filter(isLate))!);
  return { drag, lift };
}

export const liftingWing: Chapter = {
  title: 'Wings: lift without viscosity',
  introduction:
    'NACA 0012 from a .dat file at 4°, with 64 cells a chord on a stretched grid, and far-field sides 6 chords away.',
  async investigate(lab) {
    const focus = { lower: [-0.1, -0.2], upper: [1.2, 0.12], spacing: lab.quick ? 1 / 32 : 1 / 64, growth: 1.25 };
    const keys = { grid: { lower: [-6, -6], upper: [7, 6], focus }, project: true, time: { end: 25 } };
    const wing = { file: 'naca0012.dat', rotate: -4 };
    const files = new Map([['wing', await readSection(blobSource(new Blob([naca0012()])), wing.file)]]);
    const solve = (mach: number): Promise<Snapshot> => lab.solveCase('NACA 0012', inOpenAir(wing, mach, keys), files);
    const slow = await solve(0);
    const fast = await solve(0.5);
    const { drag, lift } = coefficientsOf(slow);
    return {
      claims: heldTo(
        'exact',
        'Potential flow with the Kutta condition, and the rule of Prandtl and Glauert',
        within('The lift coefficient', lift, 0.483, 0.04),
        atMost('The false drag coefficient', Math.abs(drag), 0.01),
        within('The rise of the lift at Mach 0.5', coefficientsOf(fast).lift / lift, 1 / Math.sqrt(1 - 0.5 ** 2), 0.05),
      ),
      figures: [{ caption: 'At Mach 0.5.', rows: [[closeMapOf(fast, 'Pressure', 'pressure')]] }],
    };
  },
};

/** Prandtl and Meyer's angle. */
function turnUpTo(mach: number): number {
  const ratio = Math.sqrt((GAMMA + 1) / (GAMMA - 1));
  const root = Math.sqrt(mach ** 2 - 1);
  return ratio * Math.atan(root / ratio) - Math.atan(root);
}

/** By shock-expansion theory, for a unit chord. The shock of an isentropic gas keeps mass and momentum, and not energy. */
export function diamondDrag(mach: number, thickness: number): number {
  const pressureAt = (density: number): number => density ** GAMMA / (GAMMA * mach ** 2);
  const behindShock = (density: number): { turn: number; speed: number } => {
    const normal = Math.sqrt((density * (pressureAt(density) - pressureAt(1))) / (density - 1));
    const along = Math.sqrt(1 - normal ** 2);
    return {
      turn: Math.atan(normal / along) - Math.atan(normal / density / along),
      speed: Math.hypot(normal / density, along),
    };
  };
  const angle = Math.atan(thickness);
  const front = rootOf((density) => behindShock(density).turn - angle, 1, 2);
  const before = (mach * behindShock(front).speed) / front ** ((GAMMA - 1) / 2);
  const after = rootOf((own) => turnUpTo(own) - turnUpTo(before) - 2 * angle, before, 2 * mach);
  const rear = front * ((2 + (GAMMA - 1) * before ** 2) / (2 + (GAMMA - 1) * after ** 2)) ** (1 / (GAMMA - 1));
  return 2 * thickness * (pressureAt(front) - pressureAt(rear));
}

export const diamondWing: Chapter = {
  title: 'Wings: wave drag',
  introduction:
    'A diamond section, a tenth as thick as long, at Mach 2 with 64 cells a chord. The far-field sides are so near that a shock which they sent back would hit it.',
  async investigate(lab) {
    const cells = lab.quick ? [40, 16] : [80, 32];
    const keys = { grid: { cells, lower: [-0.125, -0.25], upper: [1.125, 0.25] }, time: { end: 2.4 } };
    const wing = { distance: 'polygon(0, 0, 0.5, -0.05, 1, 0, 0.5, 0.05)' };
    const snapshot = await lab.solveCase('diamond', inOpenAir(wing, 2, keys));
    return {
      claims: heldTo(
        'exact',
        'Shock-expansion theory for the isentropic gas',
        within('The drag coefficient', coefficientsOf(snapshot).drag, diamondDrag(2, 0.1), 0.03),
      ),
      figures: [{ caption: 'At t = 2.4.', rows: [[mapOf(snapshot, 'Pressure', 'pressure')]] }],
    };
  },
};
