import { builtInCase } from '../src/case/built-in';
import { resolveCase } from '../src/case/case';
import type { Case } from '../src/case/schema';
import { formatNumber } from '../src/common/format';

/** A flow with an exact solution, on which schemes are refined until L¹(u₂) is at most `target`. */
export interface WorkStudy {
  title: string;
  /** What `machs` are called. */
  parameter: string;
  machs: number[];
  /** The key `scheme` of each, by name. The explicit scheme is the first. */
  schemes: Record<string, object>;
  target: number;
  /** A run that would take longer is not made. */
  longestSeconds: number;
  caseFor(scheme: object, mach: number, cells: number): Case;
}

export const VORTEX_STUDY: WorkStudy = {
  title: 'The travelling vortex to t = 0.1',
  parameter: 'ε',
  machs: [1e-1, 1e-3, 1e-6],
  schemes: { explicit: { method: 'explicit' }, paper: {}, high: { order: 'high' } },
  target: 5e-5,
  longestSeconds: 6,
  caseFor: (scheme, mach, cells) => builtInCase('travelling-vortex', { scheme, mach, 'grid.cells': [cells, cells] }),
};

/** That of the case `seamount-vortex`, as shallow water. */
const EDDY = { surface: '-0.72*bell^2/gravity', velocity: ['-12*y*bell', '12*x*bell'] };

/** So short that the explicit scheme ends on a grid where it has some accuracy. */
const EDDY_END = 0.02;

export const TERRAIN_STUDY: WorkStudy = {
  title: `Shallow water: the vortex over a seamount to t = ${formatNumber(EDDY_END)}`,
  parameter: 'Fr',
  machs: [1e-3],
  // Over terrain the first is the staggered scheme too, in the short steps of an explicit one.
  schemes: { explicit: { method: 'explicit' }, staggered: {} },
  target: 5e-5,
  longestSeconds: 15,
  caseFor: (scheme, froude, cells) =>
    resolveCase({
      equations: 'shallow-water',
      froude,
      bed: '0.8*bell - 1',
      grid: { cells: [cells, cells], lower: -0.5, upper: 0.5 },
      let: { bell: 'exp(-(x^2 + y^2)/0.02)' },
      initial: EDDY,
      exact: EDDY,
      scheme,
      time: { end: EDDY_END },
    }),
};
