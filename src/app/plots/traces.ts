import type { Coefficients } from '../../analysis/load-signals';
import { isWater } from '../../case/equations';
import type { Case } from '../../case/schema';
import { sidesOf } from '../../case/sides';
import { formatNumber } from '../../common/format';
import { shownEnergy } from '../../model/diagnostics';
import type { SolveCounts } from '../../scheme/solver';
import type { Journal, Point } from '../page/journal';

/** What a plot shows over time. */
export interface Trace {
  title: string;
  hint: string;
  axis?: 'logarithmic' | 'fromZero' | 'withoutSpikes';
  suits?(definition: Case, journal: Journal): boolean;
  /** If it has a line for each of these, whose `name` it is then given. */
  each?: 'bodies' | 'probes';
  of(point: Point, name: string): number;
  digits?: number;
  /** A second line of text. */
  details?(point: Point, name: string): string;
}

const iterations = ({ iterations: { jacobi, cg, fft, multigrid = 0 } }: SolveCounts): number =>
  jacobi + cg + fft + multigrid;

const isClosed = (definition: Case): boolean =>
  !sidesOf(definition)
    .flat()
    .some(({ opening }) => opening);

const gainOfSigma = ({ sample, first }: Point): number => sample.meanDensityDeviation - first.meanDensityDeviation;

const hasStream = ({ references }: Journal): boolean => Object.values(references).some(({ speed }) => speed);

const describeForce = ({ sample, definition }: Point, body: string, axis: number): string =>
  `The force along ${'xy'[axis]} is ${formatNumber(sample.forces[body][axis], 3)}${definition.grid.cells.length === 2 ? ' a unit of span' : ''}`;

function coefficientTrace(title: string, name: keyof Coefficients, hint: string, axis?: number): Trace {
  return {
    ...{ title, hint, axis: 'withoutSpikes', suits: (_, journal) => hasStream(journal), each: 'bodies' },
    of: ({ sample }, body) => sample.coefficients[body]?.[name] ?? NaN,
    details: (point, body) => (axis !== undefined && point.sample.forces[body] ? describeForce(point, body, axis) : ''),
  };
}

/** For bodies that meet no stream. The buildings in a flood have none. */
function forceTrace(axis: number): Trace {
  return {
    title: `Force along ${'xy'[axis]}`,
    hint: 'Of the fluid on each body, in the units of the case. In two dimensions it is for a unit of span',
    axis: 'withoutSpikes',
    suits: (definition, journal) =>
      Boolean(definition.bodies) && !isWater(definition) && !hasStream(journal) && axis < definition.grid.cells.length,
    each: 'bodies',
    of: ({ sample }, body) => sample.forces[body]?.[axis] ?? NaN,
  };
}

export const TRACES: Record<string, Trace> = {
  drag: coefficientTrace(
    'Drag coefficient',
    'drag',
    'The force along the stream, over ρU²/2 and the reference area',
    0,
  ),
  lift: coefficientTrace(
    'Lift coefficient',
    'lift',
    'The force across the stream, over ρU²/2 and the reference area',
    1,
  ),
  moment: coefficientTrace(
    'Moment coefficient',
    'moment',
    'Anticlockwise, about the quarter chord of a wing or the centroid of another body',
  ),
  forceX: forceTrace(0),
  forceY: forceTrace(1),
  gauges: {
    title: 'Depth at the gauges',
    hint: 'Of the water at each probe',
    axis: 'fromZero',
    suits: (definition) => isWater(definition) && Boolean(definition.probes),
    each: 'probes',
    of: ({ sample }, probe) => sample.probes[probe]?.depth ?? NaN,
  },
  energy: { title: 'Kinetic energy', hint: 'The mean of ρ|u|²/2', digits: 6, of: ({ sample }) => sample.kineticEnergy },
  acoustic: {
    title: 'Energy of sound',
    hint: 'By the Helmholtz–Leray split. Like the kinetic energy it has a factor ½, which the paper’s E lacks',
    axis: 'logarithmic',
    suits: (definition) => !isWater(definition) && !definition.bodies && !definition.grid.focus && isClosed(definition),
    of: ({ sample }) => shownEnergy(sample.energies.acoustic),
    details: ({ sample: { energies } }) =>
      energies.total > 0 ? `${formatNumber((100 * energies.acoustic) / energies.total, 2)}% of all the energy` : '',
  },
  mass: {
    title: 'Mass drift / ε²',
    hint: 'The change in the mean of (ρ − ρ₀)/ε²',
    suits: (definition) => !isWater(definition) && isClosed(definition),
    of: gainOfSigma,
  },
  level: {
    title: 'Rise of the mean surface',
    hint: 'From the water that has come in since the start',
    suits: isWater,
    of: ({ rise }) => rise,
  },
  divergence: {
    title: 'Divergence',
    hint: 'The root mean square of div u',
    axis: 'logarithmic',
    // At a shore that moves, it tells only of the thinnest film.
    suits: (definition) => !isWater(definition) || definition.dryDepth !== undefined,
    of: ({ sample }) => sample.divergence,
  },
  dt: {
    title: 'Time step Δt',
    hint: 'It follows the flow, not the sound',
    axis: 'fromZero',
    of: ({ sample }) => sample.progress.lastStep || NaN,
  },
  iterations: {
    title: 'Iterations a stage',
    hint: 'Of the pressure solver',
    axis: 'fromZero',
    of: ({
      sample: {
        progress: { solves },
      },
      previous: {
        progress: { solves: before },
      },
    }) => (iterations(solves) - iterations(before)) / (solves.stages - before.stages),
  },
};
