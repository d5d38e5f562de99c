import type { Case, LoadedCase } from '../../case/schema';
import { minus, scaled } from '../../common/vector';
import type { BodyFile } from '../../mesh/shapes/shape';
import { sprungBodies } from '../../model/motion';
import { prepareToGoOn, type BackendSimulation, type Start } from '../../simulation';
import { displacementOf } from './hand';

/** A start from the flow of another simulation, and then the velocity of each body on springs. */
export interface Carried {
  start: Start;
  velocities: number[][];
}

/** The other arguments are those of `prepare`. A body on springs goes on from where it is. */
export async function carryOver(
  before: BackendSimulation,
  definition: Case,
  withData: LoadedCase,
  bodyFiles: Map<string, BodyFile>,
): Promise<Carried | undefined> {
  const fields = await before.readFields();
  const bodies = { ...withData.bodies };
  const velocities: number[][] = [];
  for (const [name, keys] of Object.entries(bodies)) {
    if (!keys.spring) continue;
    const mover = sprungBodies(before.problem).find(({ body }) => before.problem.bodies[body] === name);
    const [now, earlier] = [0, 1].map((back) => mover && displacementOf(before, mover, back));
    if (now) bodies[name] = { ...keys, spring: { ...keys.spring, displacement: now } };
    const rate = 1 / (before.progress.lastStep || Infinity);
    velocities.push(now ? scaled(minus(now, earlier!), rate) : keys.spring.stiffness.map(() => 0));
  }
  const start = prepareToGoOn(fields, definition, { ...withData, bodies }, bodyFiles);
  return start && { start, velocities };
}
