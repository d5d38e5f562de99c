import { range } from 'd3-array';
import { isFlood } from '../analysis/flood';
import type { Columns } from '../analysis/history';
import { positionColumns } from '../case/history-rows';
import { loadColumns } from '../case/load-rows';
import { extent, joinExtents, magnitude } from '../common/field';
import { AXIS_NAMES } from '../model/grid';
import { lengthUnitOf } from '../model/unit-names';
import { figureOf, type Portrait } from './pictures';
import { drawable, LINE_COLOURS } from './plot/colours';
import { inRows, type Figure } from './plot/figure';
import type { LinePlot } from './plot/line-plot';
import { clockOf, withUnit } from './units';

/** More bodies and probes than this are in history.csv only. */
const MOST_PLOTS = 9;

/** This first share of a run does not set a plot's range, as an impulsive start makes a spike. */
const START_SHARE = 0.1;

type Line = [label: string, values: Float64Array];

function historyPlot(title: string, time: Float64Array, lines: Line[]): LinePlot {
  const first = time.findIndex((each) => each >= START_SHARE * time[time.length - 1]);
  const { lowest, highest } = drawable(
    joinExtents(lines.map(([, values]) => extent(values.subarray(first).filter(Number.isFinite)))),
  );
  const margin = 0.15 * (highest - lowest);
  return {
    kind: 'line-plot',
    title,
    x: { label: 't', lowest: 0 },
    y: { label: '', lowest: lowest - margin, highest: highest + margin },
    series: lines.map(([label, y]) => ({ label, x: time, y })),
  };
}

/** Each component of the force on each body. */
function forcePlots({ problem: { grid, bodies, water } }: Portrait, columns: Columns): LinePlot[] {
  const length = water && lengthUnitOf(water);
  const unit = length && `${length}${grid.cells.length === 1 ? '³' : '⁴'}/s²`;
  return bodies.flatMap((name) =>
    grid.cells.map((_, axis) =>
      historyPlot(withUnit(`${water ? 'Force/ρ' : 'Force'} on ${name} along ${AXIS_NAMES[axis]}`, unit), columns.time, [
        ['', columns[loadColumns({ grid }, name).force[axis]]],
      ]),
    ),
  );
}

/** The moment on each body, and how far one on springs has moved. */
function furtherPlots({ problem }: Portrait, { time, ...columns }: Columns): LinePlot[] {
  return problem.bodies.flatMap((name, body) => {
    const mover = problem.movers.find((each) => each.body === body && each.spring);
    const plotOf = (title: string, names: string[]): LinePlot[] => {
      const lines = names.map((each, axis): Line => [names.length > 1 ? AXIS_NAMES[axis] : '', columns[each]]);
      return names.length > 0 ? [historyPlot(title, time, lines)] : [];
    };
    return [
      ...plotOf(`Moment on ${name}`, loadColumns(problem, name).moment),
      ...plotOf(`Displacement of ${name}`, mover ? positionColumns(problem, mover).displacement : []),
    ];
  });
}

/** The velocity, the pressure and the tracers at each probe. */
function probePlots(
  { problem: { grid, water, probes, tracers } }: Portrait,
  { time, ...columns }: Columns,
): LinePlot[] {
  return probes.flatMap(({ name }) => [
    historyPlot(
      `Velocity at ${name}`,
      time,
      grid.cells.map((_, axis) => [`u${'₁₂₃'[axis]}`, columns[`${name}.u${axis + 1}`]]),
    ),
    historyPlot(`${water ? 'Surface' : 'Pressure'} at ${name}`, time, [
      ['', columns[`${name}.${water ? 'surface' : 'pressureDeviation'}`]],
    ]),
    ...tracers.map((tracer) => historyPlot(`${tracer} at ${name}`, time, [['', columns[`${name}.${tracer}`]]])),
  ]);
}

/** Sections share a plot, and so do gauges, but for their surfaces, which lie far apart. An early peak is not cut off. */
function floodPlots(portrait: Portrait, columns: Columns): LinePlot[] {
  const { definition, problem, fields } = portrait;
  const { grid, water, probes, tracers } = problem;
  const gauges = probes.map(({ name }) => name);
  const sections = Object.keys({ ...definition.sections, ...definition.culverts });
  const clock = clockOf(problem, fields.time);
  const length = lengthUnitOf(water);
  const x = { label: withUnit('t', clock.unit), lowest: 0 };
  const together = (
    title: string,
    unit: string | undefined,
    places: string[],
    valuesAt: (place: string) => Float64Array,
  ): LinePlot[] =>
    range(0, places.length, 2 * LINE_COLOURS.length).map((first) => {
      const own = places.slice(first, first + 2 * LINE_COLOURS.length);
      return {
        kind: 'line-plot',
        title: withUnit(own.length === 1 ? `${title} at ${own[0]}` : title, length && unit),
        x,
        y: { label: '' },
        series: own.map((label, i) => ({
          label,
          x: clock.read(columns.time),
          y: valuesAt(label),
          colour: gauges.includes(label) ? gauges.indexOf(label) : i,
          dashed: i >= LINE_COLOURS.length,
        })),
      };
    });
  const column = (quantity: string) => (place: string) => columns[`${place}.${quantity}`];
  const speedAt = (gauge: string): Float64Array =>
    magnitude(grid.cells.map((_, axis) => column(`u${axis + 1}`)(gauge)));
  return [
    ...together('Discharge', `${length}${grid.cells.length === 1 ? '²' : '³'}/s`, sections, column('discharge')),
    ...together('Depth', length, gauges, column('depth')),
    ...together('Speed', `${length}/s`, gauges, speedAt),
    ...tracers.flatMap((tracer) => together(tracer, undefined, gauges, column(tracer))),
    ...gauges.flatMap((gauge) => together('Surface', length, [gauge], column('surface'))),
    ...forcePlots(portrait, { ...columns, time: clock.read(columns.time) }).map((plot) => ({ ...plot, x })),
  ];
}

/** The columns of a history against time. */
export function historyFigure(portrait: Portrait, columns: Columns): Figure {
  const { definition, problem, fields } = portrait;
  const asFlood =
    Object.keys({ ...definition.sections, ...definition.culverts }).length > 0 || isFlood(definition, fields);
  const plots = asFlood
    ? floodPlots(portrait, columns)
    : [...forcePlots(portrait, columns), ...probePlots(portrait, columns), ...furtherPlots(portrait, columns)];
  const perRow = asFlood ? undefined : Math.max(2, problem.grid.cells.length);
  return figureOf(portrait, inRows(plots.slice(0, MOST_PLOTS), perRow));
}
