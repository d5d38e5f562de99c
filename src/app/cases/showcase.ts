import { BUILT_IN_NAMES, builtInCase, builtInText } from '../../case/built-in';
import type { AdapterDescription } from '../../gpu/device/adapter';
import { cellCount, scaledCells } from '../../model/grid';
import type { QuantityName } from '../../model/quantities';
import { editCaseText } from './case-text';

/**
 * How the gallery shows a case: its most telling field, an end time where the case's own is too short to watch, and a
 * smaller grid for GPUs where viscosity would make the steps tiny.
 */
const STAGING: Record<string, { quantity: QuantityName; end?: number; side?: number }> = {
  'travelling-vortex': { quantity: 'vorticity', end: 5 },
  'incompressible-limit': { quantity: 'vorticity' },
  'cylindrical-explosion': { quantity: 'density', end: 0.8 },
  'advected-waves': { quantity: 'densityDeviation', end: 2 },
  gresho: { quantity: 'speed' },
  'double-shear-layer': { quantity: 'vorticity' },
  'taylor-green-3d': { quantity: 'speed' },
  'kelvin-helmholtz': { quantity: 'tracer:dye' },
  'lid-driven-cavity': { quantity: 'speed', side: 192 },
  'viscous-taylor-green': { quantity: 'vorticity', side: 192 },
  'viscous-taylor-green-3d': { quantity: 'speed' },
  'kolmogorov-flow': { quantity: 'vorticity', side: 192 },
  'vortex-street': { quantity: 'vorticity' },
  'channel-cylinder': { quantity: 'speed', side: 440 },
  'wing-section': { quantity: 'vorticity' },
  'backward-facing-step': { quantity: 'speed', side: 448 },
  sphere: { quantity: 'speed' },
  'seamount-vortex': { quantity: 'vorticity', end: 5 },
  'seamount-wave': { quantity: 'elevation' },
  'flow-over-bump': { quantity: 'surface' },
  'geostrophic-adjustment': { quantity: 'elevation' },
  'equatorial-soliton': { quantity: 'elevation' },
  'heated-cavity': { quantity: 'tracer:heat', side: 96 },
  'rayleigh-benard': { quantity: 'tracer:heat', end: 60 },
};

/** The paper's problems come first. */
export const GALLERY_ORDER = [...new Set([...Object.keys(STAGING), ...BUILT_IN_NAMES])];

export const [FIRST_CASE] = GALLERY_ORDER;

/** Cells along the longest axis in 1D, 2D and 3D, for a lively run on a GPU. */
const SIDES_ON_HARDWARE = [1000, 512, 96];
/** Elsewhere a case keeps its own grid, up to this size. */
const MOST_CELLS_IN_SOFTWARE = 2 ** 15;

export function tellingQuantity(name: string): QuantityName {
  return STAGING[name]?.quantity ?? 'density';
}

/** The text of a built-in case, on a grid that suits the adapter. */
export function showcaseText(name: string, adapter?: AdapterDescription): string {
  const { grid, time } = builtInCase(name);
  const dimensions = grid.cells.length;
  const shrinking = Math.min(1, (MOST_CELLS_IN_SOFTWARE / cellCount(grid)) ** (1 / dimensions));
  const side =
    adapter && !adapter.software
      ? (STAGING[name]?.side ?? SIDES_ON_HARDWARE[dimensions - 1])
      : Math.round(shrinking * Math.max(...grid.cells));
  return editCaseText(builtInText(name), {
    'grid.cells': scaledCells(grid, side),
    'time.end': STAGING[name]?.end ?? time.end,
  });
}
