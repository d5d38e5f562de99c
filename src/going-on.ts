import { calibrate, scalesOf } from './case/calibration';
import { carriedState } from './case/carried-state';
import { solverProblem, toSolverState } from './case/conversion';
import { checkRange } from './case/initial-checks';
import { withMoversAt } from './case/moved-bodies';
import type { Case } from './case/schema';
import { soundIn } from './case/streams';
import { extent, joinExtents } from './common/field';
import { regionsOf } from './mesh/regions';
import type { BodyFile } from './mesh/shapes/shape';
import { inFluid } from './model/cover';
import type { Fields, State, WholeState } from './model/fields';
import { firstMarks, MARKS } from './model/flood-marks';
import { positionAt } from './model/positions';
import { momentumUnit, timeUnit, type Units } from './model/units';
import type { Problem } from './scheme/problem';
import { sampleCase, type Start } from './start';

/** Below this Mach number, the sound that a new body would set off is of no interest. */
const SLOW = 0.3;

/** Left to its first step, a slow flow would get round a new body by a blow of pressure, which stays in the fields. */
function mustBeTurned(problem: Problem, state: State<Float64Array>, { fluidFraction, time }: Fields): boolean {
  const { speed, density } = scalesOf(problem, state);
  if (!problem.isStaggered || problem.water || speed > SLOW * soundIn(problem, density)) return false;
  const positions = problem.movers.map((mover) => positionAt(problem, mover, time));
  const { fraction } = withMoversAt(problem, positions).solids ?? {};
  const hasChanged = state.sigma.some(
    (_, cell) => Math.abs((fraction?.[cell] ?? 1) - (fluidFraction?.[cell] ?? 1)) > 0.5,
  );
  return hasChanged && !regionsOf(problem).touches.some(({ inflow, outflow }) => inflow && !outflow);
}

/** A flood keeps its greatest depths and speeds, and its times of arrival. Its balance of volume begins anew. */
function carriedMarks(
  solved: Problem,
  state: WholeState<Float64Array>,
  fields: Fields,
  units: Units,
): Float64Array[] | undefined {
  const marks = firstMarks(solved, state, fields.time / timeUnit(units));
  if (!marks || !fields.maxDepth) return marks;
  const unitsOfMaxima = { maxDepth: units.density, maxSpeed: units.speed, maxHazard: momentumUnit(units) };
  for (const [name, unit] of Object.entries(unitsOfMaxima) as [keyof typeof unitsOfMaxima, number][])
    marks[MARKS[name]] = marks[MARKS[name]].map((own, cell) => Math.max(own, fields[name]![cell] / unit || 0));
  marks[MARKS.waited] = fields.arrivalTime!.map((time) => (time >= 0 ? time : fields.time) / timeUnit(units));
  return marks;
}

/**
 * Like `prepare`, but with the flow of another case in the place of the initial data, unless that would leave no positive density.
 * Averages begin anew.
 */
export function prepareToGoOn(
  fields: Fields,
  given: Case,
  withData: Case,
  bodyFiles?: Map<string, BodyFile>,
): Start | undefined {
  const average = given.average && { from: Math.max(given.average.from, fields.time) };
  const { initial, ...sampled } = sampleCase({ ...withData, average, project: false }, bodyFiles);
  const { problem } = sampled;
  const carried = carriedState(problem, initial, fields);
  if (!carried) return undefined;
  const measured = calibrate(problem, carried);
  const projects = mustBeTurned(problem, carried, fields);
  // Mixing narrows the range of a tracer, and fresh dye should be as strong as ever.
  const tracerBounds = measured.tracerBounds.map((bounds, i) =>
    joinExtents([bounds, extent(inFluid(problem, initial.tracers![i]))]),
  );
  const calibration = { ...measured, tracerBounds };
  const state = toSolverState(problem, carried, calibration);
  checkRange(problem, state);
  const marks = problem.water && carriedMarks(solverProblem(problem, calibration), state, fields, calibration.units);
  const definition = { ...given, average };
  return { ...sampled, definition, calibration, state: { ...state, marks }, time: fields.time, projects };
}
