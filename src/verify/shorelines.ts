import { max, sum } from 'd3-array';
import { centres } from '../model/grid';
import { EXACT_LINE, heatMap, profile } from '../render/panels';
import type { LinePlot } from '../render/plot/line-plot';
import { atMost, heldTo, within } from './claims';
import { mapOf, type Chapter, type Snapshot } from './lab';
import { rootOf } from './roots';

const depthErrors = ({ fields, exact }: Snapshot): Float64Array =>
  fields.depth!.map((depth, cell) => depth - exact!.depth![cell]);

/** In % of the volume. */
const misplacedWater = (snapshot: Snapshot): number =>
  (100 * sum(depthErrors(snapshot), Math.abs)) / sum(snapshot.exact!.depth!);

function depthProfile({ grid, fields, exact }: Snapshot, title: string): LinePlot {
  return profile(grid, title, [
    { label: 'depth', y: fields.depth },
    { ...EXACT_LINE, y: exact!.depth },
  ]);
}

/** The depth below Stoker's dam, as a share of that above it. */
const TAILWATER = 0.1;

/** Behind the bore, in the same unit: the rarefaction and the jump conditions must give it the same speed. */
const BORE_DEPTH = rootOf(
  (h) => (h - TAILWATER) * Math.sqrt((1 / h + 1 / TAILWATER) / 2) - 2 * (1 - Math.sqrt(h)),
  TAILWATER,
  1,
);

/** In speeds of the reservoir's waves. */
const BORE_SPEED = (2 * (1 - Math.sqrt(BORE_DEPTH)) * BORE_DEPTH) / (BORE_DEPTH - TAILWATER);
const RAREFACTION_TAIL = 2 - 3 * Math.sqrt(BORE_DEPTH);

const STOKER = { depth: `x < ${BORE_SPEED}*c0*t ? max(c^2/gravity, ${BORE_DEPTH}) : ${TAILWATER}` };

/** In % of the jump. It is sought from half way along the level water behind the bore, clear of the rarefaction. */
function overshoot({ grid, fields, water }: Snapshot): number {
  const halfway = ((RAREFACTION_TAIL + BORE_SPEED) / 2) * Math.sqrt(water!.gravity) * fields.time;
  const first = centres(grid, 0).findIndex((x) => x > halfway);
  return (100 * (Math.max(...fields.depth!.subarray(first)) - BORE_DEPTH)) / (BORE_DEPTH - TAILWATER);
}

export const dams: Chapter = {
  title: "Floods: Ritter's and Stoker's dams",
  introduction: 'A reservoir 1 m deep runs out over a dry bed, and into water a tenth as deep, on 400 cells.',
  async investigate(lab) {
    const dry = await lab.solve('dry-dam-break', {});
    const wet = await lab.solve('dry-dam-break', { initial: { ...STOKER, velocity: [0] }, exact: STOKER });
    return {
      claims: [
        ...heldTo(
          'exact',
          "Ritter's solution",
          atMost('Dry bed: the L¹ error of the depth, in % of the volume', misplacedWater(dry), 0.4),
        ),
        ...heldTo(
          'exact',
          "Stoker's solution",
          atMost('Wet bed: the overshoot of the bore, in % of its jump', overshoot(wet), 3),
          atMost('Wet bed: the L¹ error of the depth, in % of the volume', misplacedWater(wet), 0.4),
        ),
      ],
      figures: [{ caption: 'At t = 0.6 s.', rows: [[depthProfile(dry, 'Dry bed'), depthProfile(wet, 'Wet bed')]] }],
    };
  },
};

const BOWL_PERIOD = (2 * Math.PI) / Math.sqrt(0.2 * 9.81);

export const bowl: Chapter = {
  title: "Floods: Thacker's bowl",
  introduction:
    'A flat surface circles in a paraboloid, on 100². Water that stood still would be right after a period, so it is also judged half way.',
  async investigate(lab) {
    const [half, whole] = await lab.watch('thacker-bowl', { 'time.end': BOWL_PERIOD }, [BOWL_PERIOD / 2, BOWL_PERIOD]);
    const maps = [mapOf(whole, 'Depth', 'depth'), heatMap(whole.grid, 'Its error', depthErrors(whole), 'signed')];
    return {
      claims: heldTo(
        'exact',
        "Thacker's solution",
        atMost('The L¹ error of the depth after half a period, in % of the volume', misplacedWater(half), 1),
        atMost('The same after a period', misplacedWater(whole), 1),
      ),
      figures: [{ caption: 'After a period.', rows: [maps] }],
    };
  },
};

const BEACH = { cotangent: 19.85, height: 0.0185 };

/** The part of the beach that is drawn, and the time at which the water is about highest. */
const SWASH = { x: { label: 'x', lowest: -3, highest: 6 }, y: { label: '', lowest: -0.05, highest: 0.12 }, time: 55 };

export const runUp: Chapter = {
  title: 'Floods: run-up on a beach',
  introduction: `A solitary wave of ${BEACH.height} times the depth climbs a beach of 1:${BEACH.cotangent}, on 20 cells to a depth. Its run-up is the highest value of maxSurface.`,
  async investigate(lab) {
    const [highest, { grid, fields }] = await lab.watch('beach-run-up', {}, [SWASH.time, 70]);
    const law = 2.831 * Math.sqrt(BEACH.cotangent) * BEACH.height ** 1.25;
    const lines = [
      { label: `surface at t = ${SWASH.time}`, y: highest.fields.surface },
      { label: 'maxSurface', y: fields.maxSurface },
      { label: 'bed', y: fields.bed },
      { ...EXACT_LINE, label: 'the law', y: fields.bed!.map(() => law) },
    ];
    return {
      claims: heldTo(
        'benchmark',
        'The run-up law of Synolakis (1987)',
        within('The run-up over the depth', max(fields.maxSurface!) ?? NaN, law, 0.05),
      ),
      figures: [
        { caption: 'Near the shore.', rows: [[{ ...profile(grid, 'Run-up', lines), x: SWASH.x, y: SWASH.y }]] },
      ],
    };
  },
};
