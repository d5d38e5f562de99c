import { speed, vorticity } from '../analysis/derived';
import { components } from '../analysis/norms';
import type { Case } from '../case/case';
import type { Fields } from '../case/fields';
import { formatCells, formatNumber } from '../format';
import { extent } from '../scheme/extent';
import { centres, type Grid } from '../scheme/grid';
import type { Axis } from './plot/axes';
import { colourScale } from './plot/colours';
import type { Figure, Panel } from './plot/figure';
import type { HeatMap } from './plot/heat-map';
import type { LinePlot, Series } from './plot/line-plot';

export const COMPONENT_TITLES: Record<string, string> = {
  u1: 'Velocity u₁',
  u2: 'Velocity u₂',
  u3: 'Velocity u₃',
  densityDeviation: 'Density deviation (ρ − ρ₀)/ε²',
};

export function gridAxis(grid: Grid, axis: number): Axis {
  return { label: 'xyz'[axis], lowest: grid.lower[axis], highest: grid.upper[axis] };
}

function middleLayer({ cells }: Grid): number {
  return Math.floor((cells[2] ?? 0) / 2);
}

/** All of a 2D field, or the middle z layer of a 3D one. */
function plane(grid: Grid, field: Float64Array): Float64Array {
  const size = grid.cells[0] * grid.cells[1];
  return field.subarray(middleLayer(grid) * size, (middleLayer(grid) + 1) * size);
}

/** `scaleFrom` is another field whose colour scale this one shares. */
export function heatMap(grid: Grid, title: string, field: Float64Array, signed: boolean, scaleFrom = field): HeatMap {
  const scale = colourScale(extent(plane(grid, scaleFrom)), signed);
  return {
    kind: 'heat-map',
    title,
    x: gridAxis(grid, 0),
    y: gridAxis(grid, 1),
    values: plane(grid, field),
    columns: grid.cells[0],
    scale,
  };
}

export function profile(
  grid: Grid,
  title: string,
  lines: (Omit<Series, 'x' | 'y'> & { y?: Float64Array })[],
): LinePlot {
  const series = lines.flatMap(({ y, ...rest }) => (y ? [{ ...rest, x: centres(grid, 0), y }] : []));
  return { kind: 'line-plot', title, x: gridAxis(grid, 0), y: { label: '' }, series };
}

export function describeScheme({ scheme }: Case): string {
  return `${typeof scheme.tableau === 'string' ? scheme.tableau : 'own tableau'}, slopes ${scheme.reconstruction}`;
}

function caption(definition: Case, time: number, adapter: string): string {
  const { grid, mach, gamma } = definition;
  const layer = grid.cells.length === 3 ? [`slice z = ${formatNumber(centres(grid, 2)[middleLayer(grid)])}`] : [];
  const state = `t = ${formatNumber(time, 6)}, ε = ${formatNumber(mach)}, γ = ${formatNumber(gamma)}`;
  return [state, `${formatCells(grid.cells)} cells`, ...layer, describeScheme(definition), adapter].join('  ·  ');
}

function changesSign(field: Float64Array): boolean {
  const { lowest, highest } = extent(field);
  return Math.min(-lowest, highest) > 0.2 * Math.max(-lowest, highest);
}

export interface Portrait {
  title: string;
  definition: Case;
  adapter: string;
  fields: Fields;
  exact?: Partial<Fields>;
}

/** The density, or its deviation where the density itself would look flat, and the motion. */
export function resultFigure({ title, definition, adapter, fields, exact }: Portrait): Figure {
  const { grid } = definition;
  const { lowest, highest } = extent(fields.density);
  const key = highest - lowest > 0.01 * highest ? 'density' : 'densityDeviation';
  const densityTitle = COMPONENT_TITLES[key] ?? 'Density ρ';
  const against = (name: string, computed: Float64Array, expected?: Float64Array): Panel =>
    profile(grid, name, [
      { label: 'computed', y: computed },
      { label: 'exact', y: expected, dashed: true, colour: 'ink' },
    ]);
  const panels =
    grid.cells.length === 1
      ? [
          against(densityTitle, fields[key], exact?.[key]),
          against('Velocity u', fields.velocity[0], exact?.velocity?.[0]),
        ]
      : [
          heatMap(grid, densityTitle, fields[key], changesSign(fields[key])),
          heatMap(grid, 'Speed |u|', speed(fields), false),
          heatMap(grid, grid.cells.length === 2 ? 'Vorticity' : 'Vorticity along z', vorticity(grid, fields), true),
        ];
  return { title, subtitle: caption(definition, fields.time, adapter), rows: [panels] };
}

/** For each component: the GPU and the CPU on one scale, and their difference. */
export function comparisonFigure({ title, definition, adapter, fields, exact }: Portrait, reference: Fields): Figure {
  const { grid } = definition;
  const rows = Object.entries(components(fields)).map(([name, gpu]): Panel[] => {
    const cpu = components(reference)[name];
    const difference = gpu.map((value, i) => value - cpu[i]);
    const label = COMPONENT_TITLES[name];
    if (grid.cells.length === 1) {
      const lines = [
        { label: 'GPU', y: gpu },
        { label: 'CPU', y: cpu, dashed: true },
        { label: 'exact', y: components(exact ?? {})[name], dashed: true, colour: 'ink' as const },
      ];
      return [profile(grid, label, lines), profile(grid, 'GPU − CPU', [{ label: '', y: difference }])];
    }
    const signed = changesSign(cpu);
    return [
      heatMap(grid, `${label}, GPU`, gpu, signed, cpu),
      heatMap(grid, `${label}, CPU`, cpu, signed),
      heatMap(grid, 'GPU − CPU', difference, true),
    ];
  });
  return { title, subtitle: caption(definition, fields.time, adapter), rows };
}
