import { range } from 'd3-array';
import { forceColumn } from '../case/results';
import { extent, joinExtents } from '../common/field';
import { AXIS_NAMES } from '../model/grid';
import { figureOf, type Portrait } from './pictures';
import { drawable } from './plot/colours';
import { inRows, type Figure } from './plot/figure';
import type { LinePlot } from './plot/line-plot';

/** More bodies and probes than this are in history.csv only. */
const MOST_PLOTS = 9;

/** This first share of a run does not set a plot's range, as an impulsive start makes a spike. */
const START_SHARE = 0.1;

function historyPlot(title: string, time: Float64Array, lines: [label: string, values: Float64Array][]): LinePlot {
  const first = time.findIndex((each) => each >= START_SHARE * time[time.length - 1]);
  const { lowest, highest } = drawable(joinExtents(lines.map(([, values]) => extent(values.subarray(first)))));
  const margin = 0.15 * (highest - lowest);
  return {
    kind: 'line-plot',
    title,
    x: { label: 't', lowest: 0 },
    y: { label: '', lowest: lowest - margin, highest: highest + margin },
    series: lines.map(([label, y]) => ({ label, x: time, y })),
  };
}

/** Each component of the force on each body, and the velocity, the pressure and the tracers at each probe, against time. */
export function historyFigure(portrait: Portrait, { time, ...columns }: Record<string, Float64Array>): Figure {
  const { grid, water, bodies, probes, tracers } = portrait.problem;
  const axes = range(grid.cells.length);
  const ofBodies = bodies.flatMap((name) =>
    axes.map((axis) =>
      historyPlot(`Force on ${name} along ${AXIS_NAMES[axis]}`, time, [['', columns[forceColumn(name, axis)]]]),
    ),
  );
  const ofProbes = probes.flatMap(({ name }) => [
    historyPlot(
      `Velocity at ${name}`,
      time,
      axes.map((axis) => [`u${'₁₂₃'[axis]}`, columns[`${name}.u${axis + 1}`]]),
    ),
    historyPlot(`${water ? 'Surface' : 'Pressure'} at ${name}`, time, [
      ['', columns[`${name}.${water ? 'surface' : 'pressureDeviation'}`]],
    ]),
    ...tracers.map((tracer) => historyPlot(`${tracer} at ${name}`, time, [['', columns[`${name}.${tracer}`]]])),
  ]);
  return figureOf(portrait, inRows([...ofBodies, ...ofProbes].slice(0, MOST_PLOTS), Math.max(2, axes.length)));
}
