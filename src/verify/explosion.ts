import { range } from 'd3-array';
import { largestMagnitude, magnitude } from '../common/field';
import { divergence } from '../cpu/collocated/differences';
import { heatMap } from '../render/panels';
import type { HeatMap } from '../render/plot/heat-map';
import { heldTo, near, within } from './claims';
import type { Chapter, Snapshot } from './lab';
import { PINNED } from './reference';

/** Those of the paper's figure. */
const TIMES = [0.1, 0.24, 0.5];
const CELLS_AN_ARROW = 5;

function velocityMap({ grid, fields: { velocity, time } }: Snapshot): HeatMap {
  const [across, up] = grid.cells.map((n) => range(Math.floor(CELLS_AN_ARROW / 2), n, CELLS_AN_ARROW));
  const speed = magnitude(velocity);
  const [values, u, v] = [speed, ...velocity].map((field) =>
    Float64Array.from(up.flatMap((j) => across.map((i) => field[j * grid.cells[0] + i]))),
  );
  const map = heatMap(grid, `Velocity at t = ${time}`, speed);
  const lattice = { columns: across.length, rows: up.length, values, u, v };
  return { ...map, lines: { x: map.x, y: map.y, kind: 'arrows', lattice } };
}

const spreading = (snapshot: Snapshot): Float64Array => divergence(snapshot, snapshot.fields.velocity, 'velocity');

export const explosion: Chapter = {
  title: 'The cylindrical explosion',
  introduction:
    'On 100², with JIN(2,2,2) and CWENO slopes: a shock at ε = 1, and at ε = 1e-3 a flow that relaxes to an incompressible one (section 7.3). The paper shows only pictures of it.',
  async investigate(lab) {
    const shocks: Snapshot[] = [];
    for (const end of TIMES) shocks.push(await lab.solve('cylindrical-explosion', { 'time.end': end }));
    // The reference values belong to these two steps: what is left of the sound depends on them.
    const relax = async (tableau: string): Promise<Snapshot> =>
      (await lab.watch('cylindrical-explosion', { mach: 1e-3, 'scheme.tableau': tableau }, [0.008, 0.01]))[1];
    const slow = await relax('jin222');
    const excess = slow.fields.density.map((rho) => rho - 1);

    const peaks = TIMES.map((time, i) =>
      within(`max ρ at t = ${time}`, largestMagnitude(shocks[i].fields.density), PINNED.explosionPeaks[time], 0.005),
    );
    const { jin222, ars222 } = PINNED.explosionRelaxed;
    const remains = [
      near('max |ρ − 1| at ε = 1e-3, after steps of 0.008 and 0.002', largestMagnitude(excess), jin222.excess, 5e-6),
      near('max |div u| then, down from 4.27', largestMagnitude(spreading(slow)), jin222.divergence, 0.02),
    ];
    if (!lab.quick)
      remains.push(
        near('The same with ARS(2,2,2)', largestMagnitude(spreading(await relax('ars222'))), ars222.divergence, 0.005),
      );
    const claims = [
      ...heldTo('reference', 'explosionPeaks', ...peaks),
      ...heldTo('reference', 'explosionRelaxed', ...remains),
    ];
    return {
      claims,
      figures: [
        {
          caption: 'ε = 1.',
          rows: [
            shocks.map(({ grid, fields }) => heatMap(grid, `Density at t = ${fields.time}`, fields.density)),
            shocks.map(velocityMap),
          ],
        },
        {
          caption: 'ε = 1e-3, at t = 0.01.',
          rows: [
            [
              heatMap(slow.grid, 'ρ − 1', excess, 'signed'),
              heatMap(slow.grid, 'Divergence of u', spreading(slow), 'signed'),
            ],
          ],
        },
      ],
    };
  },
};
