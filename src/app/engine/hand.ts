import type { Case } from '../../case/schema';
import { median } from '../../common/field';
import { minus, norm, plus, scaled } from '../../common/vector';
import { boxAt } from '../../mesh/mover-surface';
import type { Mover } from '../../model/bodies';
import { spacing } from '../../model/grid';
import { sprungBodies } from '../../model/motion';
import type { BackendSimulation } from '../../simulation';

/** A held body is so many times as heavy as all the fluid, which therefore cannot deflect it. */
const HEAVINESS = 1e4;

/** Left to itself it would coast over so many cells, and for at least this share of the run: longer than a frame lasts. */
const COASTING = { cells: 4, shareOfRun: 1 / 200 };

const cellOf = ({ grid }: Case): number => Math.min(...spacing(grid));

const coastingTime = (definition: Case, speed: number): number =>
  Math.max((COASTING.cells * cellOf(definition)) / speed, COASTING.shareOfRun * definition.time.end);

/**
 * The case with a body on dampers alone. Given a velocity, it coasts that times the coasting time, so it comes to rest where
 * it was sent, however many steps pass before the next look. In a step it goes no further than a cell.
 */
export function withBodyHeld(definition: Case, body: string, speed: number, density: number): Case {
  const { grid, bodies, time } = definition;
  const mass = grid.upper.reduce((product, upper, axis) => product * (upper - grid.lower[axis]), HEAVINESS * density);
  const stiffness = grid.cells.map((_, axis) => (bodies![body].spring?.stiffness[axis] === null ? null : 0));
  const damping = grid.cells.map(() => mass / coastingTime(definition, speed));
  return {
    ...definition,
    bodies: { ...bodies, [body]: { ...bodies![body], spring: { mass, stiffness, damping } } },
    time: time.step ? time : { ...time, maxStep: Math.min(time.maxStep ?? Infinity, cellOf(definition) / speed) },
  };
}

/** How far a body on springs is from its place, after the last step or one further `back`. */
export function displacementOf({ problem, history }: BackendSimulation, mover: Mover, back = 0): number[] {
  return history.positionsAt(history.length - 1 - back).positions[problem.movers.indexOf(mover)].displacement;
}

/** Draws a body on springs after the pointer, at no more than a `speed` that the flow can bear. */
export class Hand {
  /** From where the body was grasped. */
  shift: number[];
  private readonly mover: Mover;
  private readonly graspedAt: number[];

  constructor(
    private readonly simulation: BackendSimulation,
    body: string,
    private readonly speed: number,
  ) {
    const { movers, bodies, grid } = simulation.problem;
    this.mover = movers.find((each) => bodies[each.body] === body)!;
    this.graspedAt = displacementOf(simulation, this.mover);
    this.shift = grid.cells.map(() => 0);
  }

  /** The time in which the body will have come within a tenth of a cell. It is 0 once it is within half a cell. */
  get timeToArrive(): number {
    const distance = norm(this.way);
    const { case: definition } = this.simulation;
    return distance < cellOf(definition) / 2 ? 0 : distance / this.speed + 4 * coastingTime(definition, this.speed);
  }

  /** Before steps that will take about this `span` of time. */
  lead(span: number): Promise<void> {
    const { simulation, way, speed } = this;
    const time = Math.max(coastingTime(simulation.case, speed), norm(way) / speed, span);
    return simulation.setBodyVelocity(sprungBodies(simulation.problem).indexOf(this.mover), scaled(way, 1 / time));
  }

  /** What it has yet to go. It stays a cell clear of the sides, and where it is along an axis that its springs hold. */
  private get way(): number[] {
    const { mover, simulation } = this;
    const { lower, upper } = simulation.problem.grid;
    const cell = cellOf(simulation.case);
    const now = displacementOf(simulation, mover);
    const box = boxAt(mover, { displacement: now.map(() => 0), angles: [] });
    const goal = plus(this.graspedAt, this.shift).map((wanted, axis) => {
      const least = lower[axis] + cell - box[axis].lowest;
      const most = upper[axis] - cell - box[axis].highest;
      return mover.spring!.stiffness[axis] === null ? now[axis] : median(Math.min(0, least), wanted, Math.max(0, most));
    });
    return minus(goal, now);
  }
}
