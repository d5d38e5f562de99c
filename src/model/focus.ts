/** A box of fine, even cells. Away from it each cell is at most `growth` times as wide as the one before. */
export interface Focus {
  lower: number[];
  upper: number[];
  spacing: number;
  growth: number;
}

export const DEFAULT_GROWTH = 1.08;

/** Cells that grow by one ratio from the focus to a side. */
interface Run {
  count: number;
  ratio: number;
}

/** The cells along one axis: `count` even ones of this `width`, which start at `from`, and those below and above them. */
export interface AxisPlan {
  from: number;
  width: number;
  count: number;
  below: Run;
  above: Run;
}

/** A length may exceed a whole number of cells by this share of one, as rounding makes it do. */
const SLACK = 1e-6;

const BISECTIONS = 60;

/** In even cells. */
const lengthOf = ({ count, ratio }: Run): number =>
  ratio === 1 ? count : (ratio * Math.expm1(count * Math.log(ratio))) / (ratio - 1);

/** The fewest cells that fill a `gap` of so many even ones. Undefined if they would have to shrink. */
function runOver(gap: number, growth: number): Run | undefined {
  if (Math.abs(gap) <= SLACK) return { count: 0, ratio: 1 };
  const count = Math.ceil((growth === 1 ? gap : Math.log1p(gap * (1 - 1 / growth)) / Math.log(growth)) - SLACK);
  if (gap < 0 || count > gap + SLACK) return undefined;
  let low = 1;
  let high = growth;
  for (let i = 0; i < BISECTIONS; i++) {
    const ratio = (low + high) / 2;
    [low, high] = lengthOf({ count, ratio }) < gap ? [ratio, high] : [low, ratio];
  }
  return { count, ratio: low };
}

/**
 * The box is widened to a whole number of cells, and up to a side that is too near for cells to grow. Only if it then fills
 * the axis are its cells narrower than `spacing`.
 */
export function planAxis([lower, upper]: number[], focus: Focus, axis: number): AxisPlan {
  let from = Math.max(lower, focus.lower[axis]);
  let to = Math.min(upper, focus.upper[axis]);
  for (;;) {
    const count = Math.max(1, Math.ceil((to - from) / focus.spacing - SLACK));
    const width = from === lower && to === upper ? (to - from) / count : focus.spacing;
    const start = from === lower ? from : to === upper ? to - count * width : (from + to - count * width) / 2;
    const [below, above] = [start - lower, upper - start - count * width].map((gap) =>
      runOver(gap / width, focus.growth),
    );
    if (below && above) return { from: start, width, count, below, above };
    if (from === lower && to === upper) return { from, width, count, below: runOver(0, 1)!, above: runOver(0, 1)! };
    if (!below && from > lower) from = lower;
    else if (!above && to < upper) to = upper;
    else {
      from = lower;
      to = upper;
    }
  }
}

export const plannedCells = ({ below, count, above }: AxisPlan): number => below.count + count + above.count;

/** Where the cells of a plan begin, and where the last one ends. */
export function plannedEdges(plan: AxisPlan): Float64Array {
  const { from, width, count, below, above } = plan;
  return Float64Array.from({ length: plannedCells(plan) + 1 }, (_, edge) => {
    const i = edge - below.count;
    if (i < 0) return from - width * lengthOf({ ...below, count: -i });
    return from + width * (i <= count ? i : count + lengthOf({ ...above, count: i - count }));
  });
}
