import { extent, max, mean, min } from 'd3-array';
import { memoisedWeakly } from '../common/memoised';
import { soundOf } from './enthalpy';
import { faceCentres, streamDependsOn } from './farfield';
import { inertia } from './gas';
import { placeAt } from './grid';
import { placeAlong } from './layout';
import { viscosityOf, type Model } from './model';
import { openSides, sampleSide } from './openings';

/**
 * In a plane, bodies disturb a stream as far as a source of the strength D/ρU and a vortex of the strength L/ρU would, with D
 * their drag and L their lift. That fades only as one over the distance, so the far-field sides add it to their stream.
 */
export interface Induction {
  /** How fast the sides follow the force: news of it takes one over this time to reach the nearest. */
  rate: number;
  /** For each open face, the velocity for a unit force along x, and then that for one along y. It is 0 at a plain outflow. */
  influences: number[][];
}

/** The sides must be so many times further from the middle of the bodies than their surfaces are. */
const LEAST_DISTANCE = 3;

/** Below this Reynolds number of that distance the wake is not narrow. */
const LEAST_REYNOLDS = 50;
/** Above this Mach number the theory fails. */
const MOST_MACH = 0.9;

/** Whether all the force on the bodies may be that of a steady, even stream that has nothing else in its way. */
export function mayInduce({ sides, bodies, sources }: Model): boolean {
  const openings = sides.flat().map(({ opening }) => opening);
  return (
    sides.length === 2 &&
    bodies.length > 0 &&
    sources.every(({ kind }) => kind === 'viscosity') &&
    openings.some((opening) => opening?.isFar) &&
    openings.every((opening) => opening?.kind === 'outflow' && streamDependsOn(opening, 2).length === 0)
  );
}

/** Of a unit force along and one across a stream along x, at the place (x, y), times ρU. `beta` is Prandtl and Glauert's factor. */
function fieldsAt([x, y]: number[], beta: number): Record<'source' | 'vortex', number[]> {
  const size = 1 / (2 * Math.PI * (x ** 2 + (beta * y) ** 2));
  return { source: [(size * x) / beta, size * beta * y], vortex: [size * beta * y, -size * beta * x] };
}

function findInduction(model: Model): Induction | undefined {
  const { grid, gas, solids, rest, movers } = model;
  if (!mayInduce(model) || !solids?.walls.faces.length || rest || movers.length > 0) return undefined;
  const sides = openSides(model);
  const streams = sides.filter(({ opening }) => opening.isFar).map((side) => sampleSide(model, side, 0));
  const [u, v] = streams[0].motion.map(([value]) => value);
  const speed = Math.hypot(u, v);
  const density = inertia(gas, streams[0].sigma[0]);
  const spans = [0, 1].map(
    (axis) =>
      extent(solids.walls.faces, (face) =>
        placeAt(grid, axis, placeAlong(solids.layout, face % solids.layout.count, axis) + 0.5),
      ) as number[],
  );
  const middle = spans.map((span) => mean(span)!);
  const distance = min(middle, (place, axis) => Math.min(place - grid.lower[axis], grid.upper[axis] - place))!;
  const mach = speed / soundOf(gas, density);
  if (
    streams.some(({ motion }) => motion[0][0] !== u || motion[1][0] !== v) ||
    distance < LEAST_DISTANCE * max(spans, ([from, to]) => (to - from) / 2)! ||
    speed * distance <= LEAST_REYNOLDS * viscosityOf(model) ||
    mach > MOST_MACH
  )
    return undefined;

  const cos = u / speed;
  const sin = v / speed;
  const turned = ([x, y]: number[], sense: number): number[] => [cos * x - sense * sin * y, sense * sin * x + cos * y];
  const influenceAt = (centre: number[]): number[] => {
    const { source, vortex } = fieldsAt(
      turned([centre[0] - middle[0], centre[1] - middle[1]], -1),
      Math.sqrt(1 - mach ** 2),
    );
    return [
      [1, 0],
      [0, 1],
    ].flatMap((force) => {
      const [drag, lift] = turned(force, -1);
      return turned(
        source.map((own, axis) => (drag * own + lift * vortex[axis]) / (density * speed)),
        1,
      );
    });
  };
  return {
    rate: speed / distance,
    influences: sides.flatMap((side) =>
      faceCentres(grid, side).map((centre) => (side.opening.isFar ? influenceAt(centre) : [0, 0, 0, 0])),
    ),
  };
}

const found = memoisedWeakly((model: Model) => ({ induction: findInduction(model) }));

/** Undefined where that theory does not hold. */
export const inductionOf = (model: Model): Induction | undefined => found(model).induction;
