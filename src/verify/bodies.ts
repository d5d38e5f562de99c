import { lateBehaviour } from '../analysis/late-behaviour';
import { builtInCase } from '../case/built-in';
import { CYLINDER_DRAG_COEFFICIENT } from '../case/published';
import type { LinePlot } from '../render/plot/line-plot';
import { heldTo, within } from './claims';
import { mapOf, type Chapter } from './lab';

/** The benchmark's channel is 2.2 long. This cuts it, with so many cells across the cylinder, whose diameter is 0.1. */
const channelOf = (length: number, across: number): Record<string, number[]> => ({
  'grid.cells': [length, 0.41].map((size) => Math.round(10 * across * size)),
  'grid.upper': [length, 0.41],
});

/** ρU²D/2, with U the mean of a parabola of this peak. */
const forceScale = (peak: number): number => (((2 * peak) / 3) ** 2 * 0.1) / 2;

export const STEADY_CHANNEL = { ...channelOf(1, 20), 'time.end': 4 };

export const steadyCylinder: Chapter = {
  title: 'Bodies: the steady cylinder',
  introduction:
    "Schäfer and Turek's cylinder in a channel at Re = 20, with 20 cells across it. The channel is cut to a length of 1.",
  async investigate(lab) {
    const snapshot = await lab.solveOnce('channel-cylinder', builtInCase('channel-cylinder', STEADY_CHANNEL));
    const last = (column: string): number => snapshot.history[column].at(-1)!;
    const difference = last('front.pressureDeviation') - last('back.pressureDeviation');
    return {
      claims: heldTo(
        'benchmark',
        'Schäfer and Turek (1996), 2D-1, as computed by Nabh (1998)',
        within('The drag coefficient', last('cylinder.forceX') / forceScale(0.3), CYLINDER_DRAG_COEFFICIENT, 0.005),
        within('The lift coefficient', last('cylinder.forceY') / forceScale(0.3), 0.010619, 0.15),
        within('The difference of pressure across the cylinder', difference, 0.11752, 0.03),
      ),
      figures: [{ caption: 'At t = 4.', rows: [[mapOf(snapshot, 'Pressure', 'pressure')]] }],
    };
  },
};

export const sheddingCylinder: Chapter = {
  title: 'Bodies: the cylinder that sheds vortices',
  introduction: 'The same at Re = 100, with 32 cells across, from t = 5 to 6. The channel is cut to a length of 1.2.',
  async investigate(lab) {
    const snapshot = await lab.solve('channel-cylinder', {
      ...channelOf(1.2, 32),
      'let.peak': 1.5,
    });
    const { time, ...columns } = snapshot.history;
    const [drag, lift] = ['X', 'Y'].map((axis) =>
      columns[`cylinder.force${axis}`].map((force) => force / forceScale(1.5)),
    );
    const late = lateBehaviour({ time, drag, lift }, 5);
    const plot: LinePlot = {
      kind: 'line-plot',
      title: 'Drag and lift coefficients',
      x: { label: 't' },
      y: { label: '', lowest: -1.5, highest: 4 },
      series: Object.entries({ drag, lift }).map(([label, y]) => ({ label, x: time, y })),
    };
    return {
      claims: heldTo(
        'benchmark',
        'Schäfer and Turek (1996), 2D-2, as computed by FeatFlow',
        within('The peak drag coefficient', late.drag.highest, 3.227, 0.015),
        within('The peak lift coefficient', late.lift.highest, 0.987, 0.04),
        within('The Strouhal number', 0.1 * (late.lift.frequency ?? NaN), 0.3019, 0.01),
      ),
      figures: [
        { caption: 'The forces, and the wake at t = 6.', rows: [[plot], [mapOf(snapshot, 'Vorticity', 'vorticity')]] },
      ],
    };
  },
};

/** From the sphere's centre to each side of its tunnel, in diameters. */
const TUNNEL_REACH = 4;

export const sphere: Chapter = {
  title: 'Bodies: the sphere',
  introduction:
    'A quarter of a sphere at Re = 100, between its two planes of symmetry, with 12 cells across it. ' +
    'The tunnel is 8 diameters wide. For its blockage, the drag is referred to the mean speed beside the sphere.',
  async investigate(lab) {
    const grid = { cells: [96, 48, 48], lower: [-TUNNEL_REACH, 0, 0], upper: TUNNEL_REACH, boundary: 'wall' };
    const snapshot = await lab.solve('sphere', { grid });
    const speed = 1 / (1 - Math.PI / 4 / (2 * TUNNEL_REACH) ** 2);
    const drag = (4 * snapshot.history['sphere.forceX'].at(-1)!) / ((Math.PI / 8) * speed ** 2);
    return {
      claims: heldTo(
        'benchmark',
        'The correlation of Schiller and Naumann (1933)',
        within('The drag coefficient', drag, 1.09, 0.03),
      ),
    };
  },
};
