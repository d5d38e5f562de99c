import { resolveCase } from '../case/case';
import type { Case } from '../case/schema';
import { atMost, heldTo, within } from './claims';
import { mapOf, type Chapter } from './lab';

const CREEPING = 0.01;

/** The Reynolds number is that of the cylinder's diameter and the mean speed, which are both 1. */
function blockedChannel(reynolds: number): Case {
  const velocity = ['1.5*(1 - y^2)', 0];
  return resolveCase({
    mach: 0,
    gamma: 2,
    viscosity: 1 / reynolds,
    grid: { cells: [128, 64], lower: [-2, -1], upper: [2, 1] },
    sides: { xLower: { type: 'inflow', velocity }, xUpper: 'outflow', yLower: 'no-slip', yUpper: 'no-slip' },
    bodies: { cylinder: { distance: 'circle(0, 0, 0.5)' } },
    initial: { density: 1, velocity },
    time: { end: 0.5 },
  });
}

export const stokesFlow: Chapter = {
  title: 'Bodies: Stokes flow',
  introduction:
    "A cylinder with 32 cells across it blocks half of a channel with Poiseuille's flow, at Re = 0.01 and at Re = 20. " +
    'Explicit viscosity would need over a hundred thousand steps for the first.',
  async investigate(lab) {
    const creeping = await lab.solveCase(`channel at Re = ${CREEPING}`, blockedChannel(CREEPING));
    const brisk = await lab.solveCase('channel at Re = 20', blockedChannel(20));
    const drag = CREEPING * creeping.history['cylinder.forceX'].at(-1)!;
    return {
      claims: [
        ...heldTo(
          'benchmark',
          'The cylinder between walls, at a blockage of one half',
          within('The drag over μU', drag, 132.36, 0.01),
        ),
        ...heldTo(
          'exact',
          'Implicit viscosity sets no limit to the step',
          atMost('The steps at Re = 0.01, against those at Re = 20', creeping.progress.steps, brisk.progress.steps),
        ),
      ],
      figures: [{ caption: 'At Re = 0.01.', rows: [[mapOf(creeping, 'Speed', 'speed')]] }],
    };
  },
};
