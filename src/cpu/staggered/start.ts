import { range } from 'd3-array';
import { InputError } from '../../common/errors';
import { minmod } from '../../common/field';
import { FACE_MARKS, meshOf, type MeshSide } from '../../mesh/mesh';
import { regionsOf } from '../../mesh/regions';
import { enthalpyOf, sigmaOf, soundOf } from '../../model/enthalpy';
import { velocityOf, type StaggeredState, type State } from '../../model/fields';
import { inertia } from '../../model/gas';
import { padded } from '../../model/layout';
import { sideMemoryFields } from '../../model/side-memory';
import { depthOf } from '../../model/wetting';
import type { Problem } from '../../scheme/problem';
import { STAGES } from '../../scheme/stages';
import { Multigrid } from '../elliptic/multigrid';
import { enthalpyFromInside } from './characteristics';
import { holdStreams } from './farfield';
import { centred, flowOf, type Unknowns } from './flow';
import { massOf } from './masses';
import { firstMotion } from './motion';
import { placeMovers } from './movers';
import { solvePressure } from './pressure';
import { Sides } from './sides';
import type { StageWork } from './stage';
import { waterWork } from './supplies';

/** A projection leaves this share of what a stage may. */
const PROJECTION_TOLERANCE = 0.01;

/** One component of a velocity, from the centres to the faces: to third order where it is smooth. A centre in a body counts only if it was given a velocity. */
function onFaces(
  problem: Problem,
  component: Float64Array,
  axis: number,
  isDry: (index: number) => boolean,
): Float64Array {
  const mesh = meshOf(problem);
  const { solids } = problem;
  const codes = mesh.codes[axis];
  const below = mesh.below[axis];
  const above = mesh.above[axis];
  const u = padded(mesh.layout, component);
  const counts = (i: number): boolean =>
    mesh.fraction[i] > 0 && !isDry(i) && (u[i] !== 0 || !solids?.owner[mesh.cellOf[i]]);
  const isPlain = (face: number): boolean =>
    (codes[face] & FACE_MARKS.PASSABLE) > 0 && counts(face) && counts(below[face]);
  const bend = (i: number): number => (isPlain(i) && isPlain(above[i]) ? u[below[i]] - 2 * u[i] + u[above[i]] : 0);
  return u.map((own, face) => {
    if (isPlain(face)) return (u[below[face]] + own) / 2 - minmod(bend(below[face]), bend(face)) / 8;
    return codes[face] & FACE_MARKS.PASSABLE ? (counts(face) ? own : u[below[face]]) : mesh.sliding[axis][face];
  });
}

/** A first stage of unit length, which has moved nothing yet, with the sides as they are at `time`. */
function stageAt(problem: Problem, unknowns: Unknowns, sideMemory: Float64Array, time: number): StageWork {
  const mesh = meshOf(problem);
  const flow = flowOf(problem, unknowns);
  const sides = new Sides(problem);
  const zeros = (): Float64Array[] => mesh.above.map(() => new Float64Array(mesh.layout.count));
  const work = {
    ...{
      stage: { ...STAGES[0], diagonal: 1 },
      time,
      dt: 1,
      start: flow,
      latest: flow,
      next: unknowns,
      owed: zeros()[0],
      deferred: zeros()[0],
    },
    ...{
      friction: zeros(),
      sliding: zeros(),
      known: zeros(),
      earlier: { velocity: zeros(), push: zeros(), swept: zeros() },
    },
    responses: mesh.codes.map((codes) => new Float64Array(codes).map((code) => Number((code & FACE_MARKS.SOLVED) > 0))),
    water: waterWork(problem, new Float64Array(problem.wetting?.culverts.length ?? 0)),
  };
  const given = sides.given.at(time);
  sides.impose(
    work,
    range(STAGES.length + 1).map(() => given),
    sideMemory,
  );
  return { ...work, movers: placeMovers(problem, work) };
}

/** Takes from the velocity, in place, the part that would change the density. */
function project(problem: Problem, work: StageWork): void {
  holdStreams(problem, work);
  // Gas that is pumped into a closed vessel must be compressed.
  const isPumped = problem.gas.mach > 0 && regionsOf(problem).touches.some(({ inflow, outflow }) => inflow && !outflow);
  const rigid = {
    gas: { ...problem.gas, mach: 0, compressibility: 0 },
    pressureTolerance: PROJECTION_TOLERANCE * problem.pressureTolerance,
  };
  const next = { ...work.next, enthalpy: work.next.enthalpy.slice() };
  if (
    isPumped ||
    typeof solvePressure(problem, Multigrid.of(problem), { ...work, next, water: undefined }, rigid) === 'string'
  )
    throw new InputError('project: no flow without divergence meets these sides. Add an outflow, or leave project out');
}

/** What stands in for a density that an inflow does not name: see src/model/side-memory.ts. */
function inflowMemory(
  problem: Problem,
  { side, axis, upper, faces, ghosts }: MeshSide,
  { velocity, enthalpy }: Omit<Unknowns, 'poses'>,
): number[] {
  const { gas } = problem;
  const { rest } = meshOf(problem);
  return ghosts.map((ghost, i) => {
    if (side.opening!.motionForm === 'velocity') return enthalpy[ghost];
    const sound = soundOf(gas, inertia(gas, sigmaOf(gas, enthalpy[ghost], rest[ghost]), rest[ghost]));
    return Math.max(1, ((upper ? -1 : 1) * velocity[axis][faces[i]]) / sound);
  });
}

/** Puts a flow at the centres onto the staggered grid. With `projects` it is made free of divergence, at the centres too. */
export function withStaggered<Given extends State<Float64Array>>(
  problem: Problem,
  state: Given,
  time: number,
  projects = false,
): Given & { staggered: StaggeredState<Float64Array> } {
  const mesh = meshOf(problem);
  const { gas } = problem;
  const sigma = padded(mesh.layout, state.sigma);
  const { springs, poses } = firstMotion(problem, time);
  const enthalpy = sigma.map((value, i) => enthalpyOf(gas, value, mesh.rest[i]));
  const velocity = velocityOf(problem, state.sigma, state.momentum).map((component, axis) =>
    onFaces(problem, component, axis, (i) => !!problem.wetting && depthOf(gas, sigma[i], mesh.rest[i]) === 0),
  );
  const open = mesh.sides.filter(({ side: { opening } }) => opening);
  for (const side of open)
    side.ghosts.forEach((ghost, i) => (enthalpy[ghost] = enthalpyFromInside(problem, { enthalpy, sigma }, side, i)));
  const ofInflows = open.map(
    (side) => side.side.opening!.kind === 'inflow' && inflowMemory(problem, side, { velocity, enthalpy }),
  );
  const memory = (): Float64Array => {
    const first = open.flatMap(({ axis, faces }, k) => ofInflows[k] || faces.map((face) => velocity[axis][face]));
    return Float64Array.from({ length: first.length * sideMemoryFields(problem) }, (_, i) => first[i] ?? 0);
  };
  if (open.length > 0 || projects) {
    // The first round gives the sides their densities, and the second an inflow its velocity at that density.
    const [, work] = [0, 1].map(() => stageAt(problem, { velocity, enthalpy, poses }, memory(), time));
    if (projects) project(problem, work);
  }

  const masses = Float64Array.from(mesh.sealed, (cells) => massOf(problem, { enthalpy, poses }, cells)[0]);
  const [owed, culverts] = [mesh.layout.count, problem.wetting?.culverts.length ?? 0].map((n) => new Float64Array(n));
  const staggered = { velocity, enthalpy, owed, sideMemory: memory(), masses, culverts, springs, poses };
  return { ...state, ...(projects && { momentum: centred(problem, flowOf(problem, staggered)).momentum }), staggered };
}
