import { pairs, sum } from 'd3-array';
import { resolveCase } from '../case/case';
import type { Case } from '../case/schema';
import { largestMagnitude } from '../common/field';
import { spacing } from '../model/grid';
import { EXACT_LINE, heatMap, profile } from '../render/panels';
import type { LinePlot } from '../render/plot/line-plot';
import { atMost, heldTo, largestMiss, type Check } from './claims';
import { mapOf, type Chapter, type Snapshot } from './lab';

const MANNING = 0.03;

const FREE = { type: 'outflow', free: true };

/** Manning's law: the discharge for each unit of width of uniform flow, at a depth of 1. */
const conveyanceOf = (slope: number): number => Math.sqrt(slope) / MANNING;

/** A dry slope that falls along x to a free outflow. */
function drySlope(slope: number, cells: number[], upper: number[], keys: object): Case {
  return resolveCase({
    equations: 'shallow-water',
    gravity: 9.81,
    bed: `-${slope}*x`,
    manning: MANNING,
    grid: { cells, upper, boundary: 'wall' },
    sides: { xUpper: FREE },
    initial: { depth: 0, velocity: cells.map(() => 0) },
    ...keys,
  });
}

const CHANNEL = { cells: 100, length: 1000, discharge: 2 };

/** Each has settled by its `end`. A torrent is not held by its outflow, and needs a stretch to find its depth. */
const STREAMS = [
  { name: 'A river at 1:1000', slope: 0.001, end: 8000, firstCell: 0 },
  { name: 'A torrent at 1:50', slope: 0.02, end: 800, firstCell: CHANNEL.cells / 4 },
];

export const normalDepth: Chapter = {
  title: 'Floods: the normal depth',
  introduction: `${CHANNEL.discharge} m²/s enter a dry channel of ${CHANNEL.length} m with n = ${MANNING}, and leave by a free outflow. The Froude numbers are 0.36 and 1.4. The first quarter of the torrent is left out.`,
  async investigate(lab) {
    const { cells, length, discharge } = CHANNEL;
    const checks: Check[] = [];
    const plots: LinePlot[] = [];
    for (const { name, slope, end, firstCell } of STREAMS) {
      const keys = { sides: { xLower: { type: 'inflow', discharge }, xUpper: FREE }, time: { end } };
      const { grid, fields } = await lab.solveCase('channel', drySlope(slope, [cells], [length], keys));
      const normal = fields.depth!.map(() => (discharge / conveyanceOf(slope)) ** (3 / 5));
      const miss = largestMiss([...fields.depth!.subarray(firstCell)], [...normal]);
      checks.push(atMost(`${name}: the largest error of the depth, in %`, miss, 1));
      const lines = [
        { label: 'depth', y: fields.depth },
        { ...EXACT_LINE, y: normal },
      ];
      plots.push({ ...profile(grid, name, lines), y: { label: '', lowest: 0, highest: 1.5 * normal[0] } });
    }
    return {
      claims: heldTo('exact', "Manning's law", ...checks),
      figures: [{ caption: 'The steady depths.', rows: [plots] }],
    };
  },
};

const PLANE = { length: 200, width: 8, slope: 0.01, rain: 0.1 / 3600 };

/** When the water from the top of the plane arrives, and the outflow stops rising. */
const CONCENTRATION_TIME = (PLANE.length / (conveyanceOf(PLANE.slope) * PLANE.rain ** (2 / 3))) ** (3 / 5);

const kinematicOutflow = (time: number): number =>
  PLANE.rain * PLANE.length * PLANE.width * Math.min(1, time / CONCENTRATION_TIME) ** (5 / 3);

/** In times of concentration. Between them the kinematic wave has a corner, which the slope of the surface rounds off. */
const LIMBS = [
  { name: 'The rising limb', from: 0.2, to: 0.8 },
  { name: 'The plateau', from: 1.2, to: 2 },
];

export const rain: Chapter = {
  title: 'Floods: rain on a tilted plane',
  introduction: `100 mm an hour fall on a dry plane of ${PLANE.length} m at 1:100, with n = ${MANNING}, on 100 × 4 cells. The outflow is that through a section at its foot, in every step. Times are in units of that of concentration, ${Math.round(CONCENTRATION_TIME)} s.`,
  async investigate(lab) {
    const { length, width, slope } = PLANE;
    const keys = {
      rain: PLANE.rain,
      sections: { foot: [0, width].map((y) => [length, y]) },
      time: { end: 2 * CONCENTRATION_TIME },
    };
    const { history } = await lab.solveCase('tilted plane', drySlope(slope, [100, 4], [length, width], keys));
    const times = [...history.time];
    const outflow = [...history['foot.discharge']];
    const exact = times.map(kinematicOutflow);
    const checks = LIMBS.map(({ name, from, to }) => {
      const isOnLimb = (_: number, step: number): boolean =>
        times[step] >= from * CONCENTRATION_TIME && times[step] <= to * CONCENTRATION_TIME;
      const miss = times.some(isOnLimb) ? largestMiss(outflow.filter(isOnLimb), exact.filter(isOnLimb)) : NaN;
      return atMost(`${name}, from ${from} to ${to}: the largest error of the outflow, in %`, miss, 3);
    });
    const series = [
      { label: 'computed', x: times, y: outflow },
      { ...EXACT_LINE, label: 'kinematic wave', x: times, y: exact },
    ];
    const plot: LinePlot = { kind: 'line-plot', title: 'Outflow', x: { label: 't' }, y: { label: '' }, series };
    return {
      claims: heldTo('exact', 'The kinematic wave', ...checks),
      figures: [{ caption: 'In m³/s, against seconds.', rows: [[plot]] }],
    };
  },
};

/** The valley with no way out, on cells whose width is no round number. */
const CLOSED_VALLEY = { 'grid.cells': [90, 45], 'sides.xUpper': 'wall' };

const HYDROGRAPH = [
  [0, 0],
  [310, 400],
  [700, 130],
  [1200, 20],
];

const LAKE = { level: 2997.3, steps: 200, end: 3600 };

const volumeOf = ({ grid, fields }: Snapshot): number =>
  spacing(grid).reduce((volume, width) => volume * width, sum(fields.depth!));

export const valley: Chapter = {
  title: 'Floods: a valley at 3,000 m',
  introduction: `Rough terrain in UTM coordinates, closed at its foot, on 90 × 45 cells. First a hydrograph enters it dry. Then it holds a lake with islands for ${LAKE.steps} steps.`,
  async investigate(lab) {
    const flood = await lab.solve('valley-flood', {
      ...CLOSED_VALLEY,
      'series.flood': HYDROGRAPH,
      'time.end': HYDROGRAPH.at(-1)![0],
    });
    const delivered = sum(pairs(HYDROGRAPH, ([from, first], [to, last]) => ((to - from) * (first + last)) / 2));
    const lake = await lab.solve('valley-flood', {
      ...CLOSED_VALLEY,
      'sides.xLower': 'wall',
      series: null,
      initial: { surface: `max(bed, ${LAKE.level})`, velocity: [0, 0] },
      time: { end: LAKE.end, maxStep: LAKE.end / LAKE.steps },
    });
    const { depth, bed, maxSpeed } = lake.fields;
    const changes = depth!.map((value, cell) => value - Math.max(0, LAKE.level - bed![cell]));
    const maps = [
      heatMap(flood.grid, 'The greatest depth of the flood', flood.fields.maxDepth!),
      mapOf(lake, 'The depth of the lake', 'depth'),
    ];
    return {
      claims: [
        ...heldTo(
          'exact',
          'The integral of the hydrograph',
          atMost('The share by which the sum of the depths misses it', Math.abs(volumeOf(flood) / delivered - 1), 1e-5),
        ),
        ...heldTo(
          'exact',
          'A lake at rest',
          atMost('Its greatest speed in any step, in m/s', largestMagnitude(maxSpeed!), 1e-6),
          atMost('The largest change of its depth, in m', largestMagnitude(changes), 1e-5),
        ),
      ],
      figures: [{ caption: 'In metres.', rows: [maps] }],
    };
  },
};
