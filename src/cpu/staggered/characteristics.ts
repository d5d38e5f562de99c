import { median } from '../../common/field';
import { FACE_MARKS, meshOf, type MeshSide } from '../../mesh/mesh';
import { enthalpyOf, soundOf } from '../../model/enthalpy';
import type { Gas } from '../../model/gas';
import { depthOf } from '../../model/wetting';
import type { Problem } from '../../scheme/problem';
import type { Flow } from './flow';
import { riseBetween } from './shores';
import type { StageWork } from './stage';

/** Whether a jump from the density `upstream` up to `downstream` runs against a stream of this speed. */
export function runsUpstream(gas: Gas, speed: number, upstream: number, downstream: number): boolean {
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
  const { gas } = problem;
  const mesh = meshOf(problem);
  const { rest, below, above, codes } = mesh;
  const inner = side.inner[i];
  const ghost = side.ghosts[i];
  const { axis, upper } = side;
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

/** The ψ at which fluid leaves at the speed of sound, if it has this ψ, `sound` and outward `speed` inside. No side can hold a lower one. */
export function chokedEnthalpy({ gamma }: Gas, inside: number, sound: number, speed: number): number {
  const sonicSound = (2 * sound + (gamma - 1) * speed) / (gamma + 1);
  return inside - (Math.max(0, sonicSound + sound) * Math.max(0, sound - speed)) / (gamma + 1);
}

/** The velocity out of the domain on each face of a side, or 0 on one that is dry. */
export function outwardSpeeds({ sections, velocity }: Flow, { axis, upper, faces }: MeshSide): number[] {
  return faces.map((face) => sections[axis][face] && (upper ? 1 : -1) * velocity[axis][face]);
}

/** Makes the ψ on a face of a side differ from that of its ghost by an `impedance` times what its velocity has over this one. */
export function setImpedance(
  problem: Problem,
  { friction, sliding }: StageWork,
  [axis, face]: [number, number],
  impedance: number,
  velocity: number,
): void {
  const mesh = meshOf(problem);
  const ofWall = mesh.friction[axis][face];
  const own = impedance / mesh.metric.gap(axis, face);
  const drag = (friction[axis][face] = ofWall + own);
  sliding[axis][face] = drag && (ofWall * mesh.sliding[axis][face] + own * velocity) / drag;
}

/** What an open side does to the fluid beside each of its faces: it has a share of `velocity`, and is `free` in the rest. */
export interface Grip {
  velocity: number[][];
  free?: number[];
}
