import { max, pairs, range, sum } from 'd3-array';
import { TimeSeries } from '../analysis/time-series';
import { resolveCase } from '../case/case';
import type { Case } from '../case/schema';
import { EXACT_LINE } from '../render/panels';
import type { LinePlot, Series } from '../render/plot/line-plot';
import { atMost, heldTo, largestMiss, within } from './claims';
import { closeMapOf, seriesOf, type Chapter, type Snapshot } from './lab';

/** Of the fluid that a cylinder of unit diameter displaces. Without viscosity it is also the added mass. */
const DISPLACED_MASS = Math.PI / 4;

/** A cylinder of unit diameter that lies off the lines of the grid, in fluid of unit density. */
function cylinderCase(keys: object, body: object, stream = 0): Case {
  return resolveCase({
    mach: 0,
    gamma: 2,
    bodies: { cylinder: { distance: 'circle(0, 0.013, 0.5)', ...body } },
    initial: { density: 1, velocity: [stream, 0] },
    ...keys,
  });
}

/** A force is the mean over its step, and so belongs to the middle of it. */
function dragOf({ history }: Snapshot): TimeSeries {
  const middles = history.time.map((time, step) => (time + (history.time[step - 1] ?? 0)) / 2);
  return new TimeSeries(middles, history['cylinder.forceX']);
}

const lineOf = (label: string, { times, values }: TimeSeries): Series => ({ label, x: times, y: values });

const plotInTime = (title: string, series: Series[], y = {}): LinePlot => ({
  kind: 'line-plot',
  title,
  x: { label: 't' },
  y: { label: '', ...y },
  series,
});

/** The forces are compared from `from` on, in so many spans. */
const TOW = { from: 1, end: 3, spans: 4 };

export const towedCylinder: Chapter = {
  title: 'Moving bodies: the towed cylinder',
  introduction:
    'A cylinder with 16 cells across it is towed through still fluid at Re = 40, along a periodic channel with slip walls. ' +
    'Seen from the cylinder, that is the same flow as a stream past one at rest.',
  async investigate(lab) {
    const grid = { cells: [80, 64], lower: [-4, -2], upper: [1, 2], boundary: ['periodic', 'wall'] };
    const channel = { viscosity: 1 / 40, grid, time: { end: TOW.end } };
    const fixed = dragOf(await lab.solveCase('fixed cylinder', cylinderCase(channel, {}, 1)));
    const towed = dragOf(
      await lab.solveCase('towed cylinder', cylinderCase(channel, { motion: { translate: ['-t', 0] } })),
    );
    const bounds = range(TOW.spans + 1).map((i) => TOW.from + ((TOW.end - TOW.from) * i) / TOW.spans);
    const jumps = pairs(towed.between(TOW.from).values, (before, after) => Math.abs(after / before - 1));
    const lines = Object.entries({ towed, fixed }).map(([label, drag]) => lineOf(label, drag.between(TOW.from / 4)));
    return {
      claims: heldTo(
        'exact',
        "Galileo's invariance",
        atMost('The largest difference of the drags, in %', largestMiss(towed.means(bounds), fixed.means(bounds)), 2),
        atMost('The largest change of the drag in a step, in %', 100 * max(jumps)!, 2),
      ),
      figures: [{ caption: `The checks begin at t = ${TOW.from}.`, rows: [[plotInTime('Drag', lines)]] }],
    };
  },
};

const STILL_FLUID = {
  lower: [-20, -20],
  upper: [20, 20],
  boundary: 'wall',
  focus: { lower: [-0.8, -0.8], upper: [1.3, 0.8], spacing: 1 / 16, growth: 1.25 },
};

/** With its added mass, a cylinder as dense as the fluid has the period 1 on these. */
const SPRING = { mass: DISPLACED_MASS, stiffness: [2 * DISPLACED_MASS * (2 * Math.PI) ** 2, null] };

export const addedMass: Chapter = {
  title: 'Moving bodies: added mass',
  introduction:
    'In still fluid without viscosity, a cylinder with 16 cells across it is pushed from rest with a unit acceleration. ' +
    'Then one that is as dense as the fluid swings freely on a spring, and the added mass makes its period √2 times as long.',
  async investigate(lab) {
    const solve = (name: string, end: number, body: object): Promise<Snapshot> =>
      lab.solveCase(name, cylinderCase({ grid: STILL_FLUID, time: { end } }, body));
    const drag = dragOf(await solve('accelerated cylinder', 1, { motion: { translate: ['t^2/2', 0] } }));
    const swinging = await solve('cylinder on a spring', 3, { spring: { ...SPRING, displacement: [0.1, 0] } });
    const place = seriesOf(swinging, 'cylinder.x');
    const [first, second] = place.rises(0, 0.01);
    const exact = (y: (time: number) => number, x: Float64Array): Series => ({ ...EXACT_LINE, x, y: x.map(y) });
    const plots = [
      plotInTime(
        'Force on the accelerated cylinder',
        [lineOf('computed', drag), exact(() => -DISPLACED_MASS, drag.times)],
        { lowest: -1, highest: 0 },
      ),
      plotInTime('Displacement on the spring', [
        lineOf('computed', place),
        exact((time) => 0.1 * Math.cos(2 * Math.PI * time), place.times),
      ]),
    ];
    return {
      claims: heldTo(
        'exact',
        'Potential flow, whose added mass is ρπr²',
        within('The added mass, over that of theory', -drag.mean() / DISPLACED_MASS, 1, 0.03),
        within('The period on the spring', second - first, 1, 0.01),
      ),
      figures: [{ caption: 'Both without viscosity.', rows: [plots] }],
    };
  },
};

/** That of the case `oscillating-cylinder`, whose speed is −sin(2πt/PERIOD). */
const PERIOD = 5;

/** The two terms of Morison's formula for its force. Over a period they are orthogonal, so each is fitted alone. */
const MORISON = {
  drag: (phase: number): number => (Math.sin(phase) * Math.abs(Math.sin(phase))) / 2,
  addedMass: (phase: number): number => ((DISPLACED_MASS * 2 * Math.PI) / PERIOD) * Math.cos(phase),
};

const FIT_SPANS = 100;

export const oscillatingCylinder: Chapter = {
  title: 'Moving bodies: the oscillating cylinder',
  introduction:
    'A cylinder with 20 cells across it goes to and fro in still fluid, at Re = 100 and a Keulegan–Carpenter number of 5. ' +
    "Morison's formula is fitted to the force of its fourth period, by least squares.",
  async investigate(lab) {
    const coarse = { 'grid.focus.spacing': 1 / 12, 'grid.focus.growth': 1.25, 'time.end': 2 * PERIOD };
    const snapshot = await lab.solve('oscillating-cylinder', lab.quick ? coarse : {});
    const force = dragOf(snapshot);
    const from = snapshot.progress.time - PERIOD;
    const bounds = range(FIT_SPANS + 1).map((i) => from + (PERIOD * i) / FIT_SPANS);
    const times = pairs(bounds, (start, end) => (start + end) / 2);
    const forces = force.means(bounds);
    const [drag, inertia] = Object.values(MORISON).map((term) => {
      const values = times.map((time) => term((2 * Math.PI * time) / PERIOD));
      return { values, coefficient: sum(values, (value, i) => value * forces[i]) / sum(values, (value) => value ** 2) };
    });
    const fit = times.map((_, i) => sum([drag, inertia], ({ values, coefficient }) => coefficient * values[i]));
    const lines = [lineOf('computed', force.between(from)), { ...EXACT_LINE, label: "Morison's", x: times, y: fit }];
    return {
      claims: heldTo(
        'benchmark',
        'Dütsch, Durst, Becker and Lienhart (1998)',
        within('The drag coefficient', drag.coefficient, 2.09, 0.05),
        within('The added-mass coefficient', inertia.coefficient, 1.45, 0.05),
      ),
      figures: [
        {
          caption: 'The last period, and the flow at its end.',
          rows: [[plotInTime('Force along x', lines), closeMapOf(snapshot, 'Vorticity', 'vorticity')]],
        },
      ],
    };
  },
};
