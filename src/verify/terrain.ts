import { errorTable } from '../analysis/norms';
import { formatNumber } from '../common/format';
import { centres, spacing } from '../model/grid';
import { EXACT_LINE, profile } from '../render/panels';
import type { LinePlot } from '../render/plot/line-plot';
import { bumpFlow } from './bump-flows';
import { atLeast, atMost, heldTo, near, type Check } from './claims';
import { square, type Chapter, type Findings, type Lab } from './lab';

/** What L¹(u₁) may be on 32², 64² and 128², at any ε. */
const SEAMOUNT_BOUNDS = [1.2e-3, 3e-4, 7.5e-5];

export const seamountVortex: Chapter = {
  title: 'Terrain: the vortex over a seamount',
  introduction:
    'An exact steady flow at every ε. Its errors must fall at second order, and stay under bounds that are the same for all ε.',
  async investigate(lab) {
    const grids = lab.quick ? [32, 64] : [32, 64, 128];
    const checks: Check[] = [];
    const rows = [['ε', ...grids.map((cells) => `${cells}²`)]];
    for (const mach of [0, 1e-4, 0.1, 0.5]) {
      const errors: number[] = [];
      for (const cells of grids) {
        const { fields, exact } = await lab.solve('seamount-vortex', { ...square(cells), mach });
        errors.push(errorTable(fields, exact!).l1.u1);
      }
      const order = Math.log2(errors[0] / errors.at(-1)!) / (errors.length - 1);
      const ratios = errors.map((error, i) => error / SEAMOUNT_BOUNDS[i]);
      checks.push(
        atLeast(`The order at ε = ${formatNumber(mach)}`, order, 1.9),
        atMost(`The largest error over its bound at ε = ${formatNumber(mach)}`, Math.max(...ratios), 1),
      );
      rows.push([formatNumber(mach), ...errors.map((error) => error.toExponential(2))]);
    }
    rows.push(['bound', ...grids.map((_, i) => SEAMOUNT_BOUNDS[i].toExponential(2))]);
    const claims = heldTo('exact', 'A vortex whose pressure balances its swirl', ...checks);
    return { claims, tables: [{ caption: 'L¹(u₁) at t = 0.5.', rows }] };
  },
};

/** Each has settled from rest by its `end`. */
const BUMP_FLOWS = [
  { name: 'Subcritical', discharge: 4.42, outlet: 2, end: 100 },
  { name: 'Transcritical', discharge: 1.53, outlet: 0.66, end: 50 },
  { name: 'With a jump', discharge: 0.18, outlet: 0.33, end: 150 },
];

/** The error in the cell at the bump's kink is only of first order. */
const BUMP_CELLS = 600;

/** The cells on either side of a jump over which it is spread. */
const JUMP_REACH = 9;

async function settleOverBump(
  lab: Lab,
  { name, discharge, outlet, end }: (typeof BUMP_FLOWS)[number],
): Promise<{ claims: Check[]; plot: LinePlot }> {
  const overrides = { 'grid.cells': [BUMP_CELLS], 'let.discharge': discharge, 'let.outlet': outlet, 'time.end': end };
  const { grid, fields } = await lab.solve('flow-over-bump', overrides);
  const places = centres(grid, 0);
  const [width] = spacing(grid);
  const depth = fields.depth!;
  const bed = fields.bed!;
  const { depthAt, jump } = bumpFlow(discharge, outlet);
  const isAtJump = (x: number): boolean => jump !== undefined && Math.abs(x - jump) < JUMP_REACH * width;
  const errors = places.map((x, cell) => (isAtJump(x) ? 0 : Math.abs(depth[cell] / depthAt(x) - 1)));
  const claims = [atMost(`${name}: the largest error of the depth, in %`, 100 * Math.max(...errors), 0.5)];
  if (jump !== undefined) {
    const halfway = (depthAt(jump - 1e-9) + depthAt(jump)) / 2;
    const last = depth.findLastIndex((value) => value < halfway);
    const place = places[last] + (width * (halfway - depth[last])) / (depth[last + 1] - depth[last]);
    claims.push(near(`${name}: where the jump is half way up`, place, jump, width / 2));
  }
  const lines = [
    { label: 'surface', y: fields.surface! },
    { ...EXACT_LINE, y: places.map((x, cell) => bed[cell] + depthAt(x)) },
    { label: 'bed', y: bed },
  ];
  return { claims, plot: profile(grid, `${name}, q = ${discharge}`, lines) };
}

export const bump: Chapter = {
  title: 'Terrain: three flows over a bump',
  introduction: `Goutal and Maurel's streams, from rest on ${BUMP_CELLS} cells, against their exact depths. The ${JUMP_REACH} cells on either side of the jump are left out.`,
  async investigate(lab): Promise<Findings> {
    const results = [];
    for (const flow of BUMP_FLOWS) results.push(await settleOverBump(lab, flow));
    return {
      claims: heldTo('exact', "Bernoulli's law and the jump conditions", ...results.flatMap(({ claims }) => claims)),
      figures: [{ caption: 'The steady surfaces.', rows: [results.map(({ plot }) => plot)] }],
    };
  },
};
