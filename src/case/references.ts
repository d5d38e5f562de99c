import { minus, norm, plus, scaled, unit } from '../common/vector';
import { facetsOfBodies, type Facet } from '../mesh/facets';
import { centroidOf, closerOutline, extentOf, frontalArea, outlineOn, type Outline } from '../mesh/measures';
import type { Shape } from '../mesh/shapes/shape';
import type { State } from '../model/fields';
import { spacing } from '../model/grid';
import { windAxes, type Reference, type Stream } from '../model/reference';
import type { Problem } from '../scheme/problem';
import type { BodyKeys, Case } from './schema';
import type { PlacedBodies } from './solids';
import { evidentCurrents, soundIn, type Current } from './streams';

/** What is known of a body before the run, in the units of the case. */
export interface BodySurvey {
  reference: Reference;
  /** The stream that it meets, which a stated reference need not be. */
  stream?: Stream;
  /** Its size along each of the `windAxes`, and the area that the stream meets. */
  extents: number[];
  frontal: number;
  /** Its facets on the grid of the case. One that moves has none. */
  facets: Facet[];
}

/** Sizes are measured to about so many digits. */
const DIGITS = 4;

/** With a digit less where that is within the error of the measure, so that a diameter of 0.1 is not 0.09999. */
function rounded(size: number): number {
  const short = Number(size.toPrecision(DIGITS - 1));
  return Math.abs(short / size - 1) < 5 * 10 ** -DIGITS ? short : Number(size.toPrecision(DIGITS));
}

/** To as many digits of the `size` of its body, so that the middle of a symmetric one is exact. */
function roundedPlace(place: number, size: number): number {
  const step = 10 ** (Math.ceil(Math.log10(size) - 0.01) - DIGITS);
  return Number((Math.round(place / step) * step).toPrecision(15));
}

function streamOf(problem: Problem, { velocity, density }: Current, stated: BodyKeys['reference']): Stream | undefined {
  const speed = stated?.speed ?? norm(velocity);
  if (speed === 0 || velocity.length === 1) return undefined;
  const direction = norm(velocity) > 0 ? unit(velocity) : velocity.with(0, 1);
  return { speed, direction, density: stated?.density ?? density, mach: speed / soundIn(problem, density) };
}

/**
 * A wing section goes by its chord, its plan and its quarter chord, and any other body by what the stream meets and its centroid.
 * A plate along the stream, which is under half the `finest` cell thick, goes by its plan too.
 */
function evidentSizes(
  outline: Outline,
  axes: number[][],
  { extents, frontal }: Pick<BodySurvey, 'extents' | 'frontal'>,
  finest: number,
  chord?: number[][],
): Reference {
  const [along, across = 0, span = Infinity] = extents;
  const isFlat = Math.min(across, span) < finest / 2;
  const line = chord && minus(chord[1], chord[0]);
  const length = (line ? norm(line) : isFlat ? along : Math.min(across, Math.max(span, finest))) || finest;
  const seen = isFlat && axes.length > 2 ? frontalArea(outline, axes[across <= span ? 1 : 2]) : frontal;
  const area = (!line && seen) || length * Math.max(extents[2] ?? 1, finest);
  const point = line ? plus(chord[0], scaled(line, 1 / 4)) : centroidOf(outline);
  const size = Math.max(...extents, finest);
  return { length: rounded(length), area: rounded(area), point: point.map((place) => roundedPlace(place, size)) };
}

function outlineOf(problem: Problem, body: number, facets: Facet[], shape?: Shape): Outline {
  const mover = problem.movers.find((each) => each.body === body);
  const own =
    mover && shape
      ? outlineOn(mover.distances.grid, shape)
      : { grid: problem.grid, fraction: problem.solids?.fraction ?? new Float32Array(), facets };
  // A flood may have a town of bodies, and they have no coefficients.
  return shape && !problem.water?.hasFronts ? closerOutline(own, shape) : own;
}

/** `problem` and the initial `state` are in the terms of the case. A checkpoint has no shapes, and goes by its cut cells. */
export function surveyBodies(
  definition: Case,
  problem: Problem,
  state: State<Float64Array>,
  { shapes, chords }: Partial<PlacedBodies> = {},
): BodySurvey[] {
  if (problem.bodies.length === 0) return [];
  const currents = evidentCurrents(problem, state);
  const finest = Math.min(...spacing(problem.grid));
  return facetsOfBodies(problem).map((facets, body) => {
    const stated = definition.bodies![problem.bodies[body]].reference ?? {};
    const outline = outlineOf(problem, body, facets, shapes?.[body]);
    const [evident, stream] = [{}, stated].map((keys) =>
      outline.facets.length > 0 ? streamOf(problem, currents[body], keys) : undefined,
    );
    const axes = windAxes(stream?.direction ?? problem.grid.cells.map((_, axis) => Number(axis === 0)));
    const extents = axes.map((direction) => extentOf(outline, direction));
    const frontal = stream ? frontalArea(outline, axes[0]) : 0;
    const own = evidentSizes(outline, axes, { extents, frontal }, finest, chords?.[body]);
    const length = stated.length ?? own.length;
    const point = stated.point ?? own.point;
    const area = stated.area ?? (axes.length < 3 ? length : own.area);
    return {
      reference: { point, length, area, stream },
      ...{ stream: evident ?? stream, extents, frontal, facets },
    };
  });
}
