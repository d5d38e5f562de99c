import { pairs, sum } from 'd3-array';
import { resample } from '../analysis/resample';
import { meanOf } from '../common/field';
import { centres, spacing } from '../model/grid';
import { EXACT_LINE, profile } from '../render/panels';
import type { Problem } from '../scheme/problem';
import { atMost, heldTo, near, within } from './claims';
import { mapOf, type Chapter } from './lab';
import { rootOf } from './roots';

const variation = (values: Float64Array): number => sum(pairs(values, (a, b) => Math.abs(b - a)));

export const damBreak: Chapter = {
  title: 'Shocks: the dam break',
  introduction:
    'Depths of 3 and 1 on 500 cells at t = 2, with scheme.shocks. Ringing would add to the total variation of the depth.',
  async investigate(lab) {
    const { grid, fields, exact } = await lab.solve('dam-break', {});
    const lines = [
      { label: 'computed', y: fields.density },
      { ...EXACT_LINE, y: exact!.density! },
    ];
    return {
      claims: heldTo(
        'exact',
        "Stoker's solution",
        atMost(
          'The mean error of the depth',
          meanOf(fields.density.map((depth, cell) => Math.abs(depth - exact!.density![cell]))),
          0.006,
        ),
        within('The total variation of the depth', variation(fields.density), variation(exact!.density!), 0.005),
      ),
      figures: [{ caption: 'At t = 2.', rows: [[profile(grid, 'Depth', lines)]] }],
    };
  },
};

const WEDGE = { gamma: 1.4, mach: 2.5, turn: Math.PI / 12 };

/** Where the shock is measured, as shares of the width. */
const CLEAR_OF_THE_ENDS = [0.4, 0.87];
const BEHIND_THE_SHOCK = [[1.3], [0.5]];

/** From the balance of mass and of normal momentum across a shock that compresses by this ratio. */
function shockAngle(ratio: number, mach: number): number {
  const { gamma } = WEDGE;
  return Math.asin(Math.sqrt((ratio * (ratio ** gamma - 1)) / (gamma * (ratio - 1))) / mach);
}

/** The angle in degrees and the compression of the shock in `supersonic-wedge`, each as measured and exact. */
export function measureWedge(
  problem: Problem,
  density: Float64Array,
  mach = WEDGE.mach,
): Record<'angle' | 'ratio', [number, number]> {
  const { grid } = problem;
  const ratio = rootOf(
    (r) => shockAngle(r, mach) - Math.atan(Math.tan(shockAngle(r, mach)) / r) - WEDGE.turn,
    1.01,
    mach + 0.5,
  );
  const xs = centres(grid, 0);
  const ys = centres(grid, 1);
  const halfway = (1 + ratio) / 2;
  const heightAt = (column: number): number => {
    const line = density.filter((_, cell) => cell % xs.length === column);
    const row = line.findLastIndex((value) => value > halfway);
    return ys[row] + (spacing(grid)[1] * (line[row] - halfway)) / (line[row] - line[row + 1]);
  };
  const [first, last] = CLEAR_OF_THE_ENDS.map((share) => Math.round(share * xs.length));
  const angle = Math.atan((heightAt(last) - heightAt(first)) / (xs[last] - xs[first]));
  return {
    angle: [(180 * angle) / Math.PI, (180 * shockAngle(ratio, mach)) / Math.PI],
    ratio: [resample(problem, density, BEHIND_THE_SHOCK)[0], ratio],
  };
}

export const wedge: Chapter = {
  title: 'Shocks: the supersonic wedge',
  introduction: 'A stream at Mach 2.5 meets a ramp of 15° that lies aslant the grid, on 90 × 60 cells.',
  async investigate(lab) {
    const snapshot = await lab.solve('supersonic-wedge', { 'grid.cells': [90, 60] });
    const { angle, ratio } = measureWedge(snapshot, snapshot.fields.density);
    return {
      claims: heldTo(
        'exact',
        'The jump conditions',
        near('The angle of the shock, in degrees', ...angle, 0.3),
        within('The density behind it', ...ratio, 0.01),
      ),
      figures: [{ caption: 'The steady flow.', rows: [[mapOf(snapshot, 'Density', 'density')]] }],
    };
  },
};
