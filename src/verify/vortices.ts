import { range } from 'd3-array';
import { diagnose } from '../analysis/diagnostics';
import { resample } from '../analysis/resample';
import { builtInCase } from '../case/built-in';
import { magnitude } from '../common/field';
import { formatNumber } from '../common/format';
import { evaluateQuantity } from '../cpu/quantities';
import type { Fields } from '../model/fields';
import { centres } from '../model/grid';
import { EXACT_LINE, heatMap, profile } from '../render/panels';
import { inRows } from '../render/plot/figure';
import type { LinePlot } from '../render/plot/line-plot';
import { atLeast, atMost, heldTo, near } from './claims';
import type { Chapter, Snapshot } from './lab';
import { PINNED } from './reference';

const PERIOD = 1 / 0.6;

function energyRatios(snapshots: Snapshot[]): number[] {
  const energies = snapshots.map((snapshot) => diagnose(snapshot, snapshot.fields).kineticEnergy);
  return energies.map((energy) => energy / energies[0]);
}

function vorticityCut(snapshot: Snapshot, fields: Partial<Fields>): Float64Array {
  return resample(snapshot, evaluateQuantity('vorticity', snapshot, fields)!, [centres(snapshot.grid, 0), [0.5]]);
}

const labelOf = ({ gas }: Snapshot): string => `ε = ${formatNumber(gas.mach)}`;

export const vortexPeriod: Chapter = {
  title: 'The vortex after one period',
  introduction:
    'On 80² the vortex comes round at t = 1/0.6. What it has lost by then must not depend on ε (section 7.1).',
  async investigate(lab) {
    const times = range(11).map((k) => (k * PERIOD) / 10);
    const runs: Snapshot[][] = [];
    const machs = lab.quick ? [1e-2, 1e-6] : [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
    for (const mach of machs) runs.push(await lab.watch('travelling-vortex', { mach }, times));
    const ends = runs.map((run) => run[run.length - 1]);
    const { grid, exact } = ends[0];

    const machMaps = ends.map((end) => {
      const swirl = magnitude([end.fields.velocity[0].map((u) => u - 0.6), end.fields.velocity[1]]);
      const sound = end.fields.density.map(
        (rho) => Math.sqrt(end.gas.gamma * rho ** (end.gas.gamma - 1)) / end.gas.mach,
      );
      return heatMap(
        grid,
        labelOf(end),
        swirl.map((speed, i) => speed / sound[i]),
      );
    });
    const series = runs.map((run) => ({ label: labelOf(run[0]), x: times, y: energyRatios(run) }));
    const energy: LinePlot = {
      kind: 'line-plot',
      title: 'Kinetic energy over its first value',
      x: { label: 't' },
      y: { label: '' },
      series,
    };
    const cuts = [
      ...ends.map((end) => ({ label: labelOf(end), y: vorticityCut(end, end.fields) })),
      { ...EXACT_LINE, y: vorticityCut(ends[0], exact!) },
    ];
    const kept = series.map(({ label, y }, i) =>
      near(`Kinetic energy ratio at ${label}`, y.at(-1)!, PINNED.vortexEnergies[machs[i]], 2e-5),
    );
    const steps = ends.map(({ progress }) => progress.steps);
    return {
      claims: [
        ...heldTo('reference', 'vortexEnergies', ...kept),
        ...heldTo(
          'paper',
          'Section 7.1',
          atMost('The most steps over the fewest, over all ε', Math.max(...steps) / Math.min(...steps), 1.01),
        ),
      ],
      figures: [
        {
          caption: 'The Mach number of the swirl, |u − (0.6, 0)|/c. Only its scale changes with ε.',
          rows: inRows(machMaps),
        },
        {
          caption: 'The curves for all ε lie on each other.',
          rows: [[energy, profile(grid, 'Vorticity along y = 0.5', cuts)]],
        },
      ],
    };
  },
};

export const gresho: Chapter = {
  title: 'The Gresho vortex, and what the scheme cures',
  introduction:
    'A steady vortex on 40², after one turn. An explicit Rusanov scheme needs steps of order ε, and its dissipation of order 1/ε melts the vortex.',
  async investigate(lab) {
    const turn = async (overrides: Record<string, unknown>): Promise<{ ratio: number; end: Snapshot }> => {
      const run = await lab.watch('gresho', overrides, [0, builtInCase('gresho').time.end]);
      return { ratio: energyRatios(run)[1], end: run[1] };
    };
    const claims = [];
    for (const [reconstruction, expected] of Object.entries(PINNED.greshoEnergies)) {
      for (const mach of lab.quick ? [1e-6] : [1e-1, 1e-3, 1e-6]) {
        const { ratio } = await turn({ mach, 'scheme.reconstruction': reconstruction });
        const claim = `Kinetic energy ratio with ${reconstruction} slopes at ε = ${formatNumber(mach)}`;
        claims.push(...heldTo('reference', 'greshoEnergies', near(claim, ratio, expected[mach], 2e-3)));
      }
    }
    if (lab.quick) return { claims };

    const runs = [
      await turn({ mach: 0.01 }),
      await turn({ mach: 0.1, 'scheme.method': 'explicit' }),
      await turn({ mach: 0.01, 'scheme.method': 'explicit' }),
    ];
    const [, fast, slow] = runs;
    const maps = runs.map(({ end }, i) => {
      const title = `${i === 0 ? 'IMEX' : 'Explicit'}, ${labelOf(end)}: ${end.progress.steps} steps`;
      return heatMap(end.grid, title, magnitude(end.fields.velocity), { map: 'sequential', lowest: 0, highest: 1 });
    });
    claims.push(
      ...heldTo(
        'paper',
        'Section 1, on explicit schemes',
        atLeast(
          'The explicit steps at ε = 0.01 over those at ε = 0.1',
          slow.end.progress.steps / fast.end.progress.steps,
          9,
        ),
        atMost('The explicit kinetic energy ratio at ε = 0.01', slow.ratio, 0.8),
      ),
    );
    return { claims, figures: [{ caption: 'The speed, whose exact peak is 1.', rows: [maps] }] };
  },
};
