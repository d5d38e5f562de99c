import { shownEnergy } from '../model/diagnostics';
import type { Figure } from './plot/figure';
import type { LinePlot } from './plot/line-plot';
import { LINE_COLOURS } from './plot/colours';

/** One run, with the columns of its diagnostics. */
export interface EnergyCurve {
  label: string;
  columns: Record<string, number[]>;
}

/** The energy against time. The runs are named while colours and dashes can tell them apart. */
export function energyFigure(title: string, subtitle: string, curves: EnergyCurve[]): Figure {
  const plot = (name: string, valuesOf: (columns: EnergyCurve['columns']) => number[]): LinePlot => ({
    kind: 'line-plot',
    title: name,
    x: { label: 't', lowest: 0 },
    y: { label: '' },
    series: curves.map(({ label, columns }, i) => ({
      label: curves.length > 2 * LINE_COLOURS.length ? '' : label,
      x: columns.time,
      y: valuesOf(columns),
      dashed: Math.floor(i / LINE_COLOURS.length) % 2 === 1,
    })),
  });
  const panels = [
    plot('Kinetic energy, the mean of ρ|u|²/2', ({ kineticEnergy }) => kineticEnergy),
    plot('Energy, with that of compression', ({ totalEnergy }) => totalEnergy.map(shownEnergy)),
  ];
  return { title, subtitle, rows: [panels] };
}
