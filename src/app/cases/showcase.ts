import damBreakExample from '../../../examples/cove-creek/dam-break.yaml?raw';
import { builtInCase, builtInText } from '../../case/built-in';
import { parseCase, type Overrides } from '../../case/parse';
import type { AdapterDescription } from '../../gpu/device/adapter';
import { cellCount, scaledCells } from '../../model/grid';
import type { QuantityName } from '../../model/quantities';
import { editCaseText } from './case-text';
import type { Shared } from './link';

/** How the gallery shows a case. */
interface Staging {
  /** Its most telling field, and in 3D how that is shown. */
  quantity: QuantityName;
  space?: 'surfaces' | 'volume';
  /** Where its colours end on either side of 0, if a film high up a shore would leave the waves pale. */
  reach?: number;
  /** Its text, if it is not built in. */
  text?: string;
  /** What the app changes in it. */
  changes?: Overrides;
  /** An end time, where the case's own is too short to watch. */
  end?: number;
  /** A smaller grid for GPUs, where viscosity or an explicit rival would make the steps tiny. */
  side?: number;
  /** For its thumbnail: the time and the grid, if not its own; and the part of a map that is cut out, from 0 to 1 along each axis. */
  snapshot?: { time?: number; side?: number; crop?: number[]; zoom?: number };
}

/** Programs rely on the keys of the built-in dam breaks, which state water as the gas that it is. The app uses water's own words. */
function asWater(name: string, gravity: number): Overrides {
  const depth = builtInCase(name).initial.density;
  return {
    mach: null,
    gamma: null,
    equations: 'shallow-water',
    gravity,
    'initial.density': null,
    'initial.depth': depth,
  };
}

/** The groups of the gallery, and the cases in each. */
export const GALLERY: Record<string, Record<string, Staging>> = {
  'Bodies that move, and water on land': {
    'flapping-foil': { quantity: 'vorticity', snapshot: { time: 5.4 } },
    'cylinder-on-springs': { quantity: 'vorticity', snapshot: { time: 17 } },
    'cove-creek': {
      quantity: 'depth',
      text: damBreakExample,
      changes: { bed: 'examples/cove-creek/terrain.tif' },
      snapshot: { time: 150, crop: [0.5, 0.4] },
    },
    'wave-on-a-beach': { quantity: 'elevation', reach: 1.5, snapshot: { time: 16.5, zoom: 1.5, crop: [0.8, 0.55] } },
  },
  'Vortices and turbulence': {
    'kelvin-helmholtz': { quantity: 'tracer:dye', end: 4, snapshot: { time: 2.1, side: 256, crop: [0, 1] } },
    'double-shear-layer': { quantity: 'vorticity', snapshot: { time: 1.2, side: 192, crop: [0, 0] } },
    'kolmogorov-flow': { quantity: 'vorticity', side: 192 },
    'taylor-green-3d': { quantity: 'qCriterion', space: 'surfaces', snapshot: { time: 3, side: 48 } },
    'viscous-taylor-green-3d': { quantity: 'qCriterion', space: 'surfaces', snapshot: { time: 6, side: 48 } },
    'lid-driven-cavity': { quantity: 'speed', side: 192, snapshot: { crop: [0, 1] } },
    'viscous-taylor-green': { quantity: 'vorticity', side: 192 },
  },
  'Flow past bodies': {
    'vortex-street': { quantity: 'vorticity', snapshot: { time: 35, crop: [0.4, 0.5] } },
    'open-cylinder': { quantity: 'vorticity', snapshot: { time: 111 } },
    'oscillating-cylinder': { quantity: 'vorticity' },
    'wing-section': { quantity: 'vorticity', snapshot: { time: 7, crop: [0.55, 0.5] } },
    sphere: { quantity: 'vorticityMagnitude', space: 'volume', snapshot: { time: 4, side: 56 } },
    'channel-cylinder': { quantity: 'speed', side: 440, snapshot: { time: 3, crop: [0, 0] } },
    'backward-facing-step': { quantity: 'speed', side: 448, snapshot: { time: 15, crop: [0.14, 0] } },
    'supersonic-wedge': { quantity: 'density', snapshot: { crop: [0.5, 0] } },
  },
  'Heat, water and terrain': {
    'rayleigh-benard': { quantity: 'tracer:heat', end: 60, snapshot: { time: 17 } },
    'heated-cavity': { quantity: 'tracer:heat', side: 96 },
    'seamount-wave': { quantity: 'elevation', snapshot: { time: 1.05, crop: [0.8, 0.5], zoom: 1.3 } },
    'circular-dam-break': { quantity: 'depth', changes: asWater('circular-dam-break', 9.81) },
    'dam-break': { quantity: 'depth', changes: { ...asWater('dam-break', 1), 'let.g': 'gravity' } },
    'flow-over-bump': { quantity: 'surface', snapshot: { time: 60 } },
    'geostrophic-adjustment': { quantity: 'elevation' },
    'equatorial-soliton': { quantity: 'elevation', snapshot: { time: 10, crop: [0.4, 0.5], zoom: 2.5 } },
    'seamount-vortex': { quantity: 'vorticity', end: 5, snapshot: { time: 0.5, side: 96 } },
  },
  'Floods and tides': {
    'valley-flood': { quantity: 'depth', snapshot: { time: 1500 } },
    'dry-dam-break': { quantity: 'surface' },
    'thacker-bowl': { quantity: 'depth', end: 20, snapshot: { time: 0.3, crop: [0.5, 0.6] } },
    'beach-run-up': { quantity: 'surface', snapshot: { time: 50, zoom: 8 } },
    'tidal-basin': { quantity: 'speed', side: 192 },
  },
  'From shocks to the incompressible limit': {
    'travelling-vortex': { quantity: 'vorticity', end: 5, snapshot: { time: 0.1, side: 128 } },
    gresho: { quantity: 'speed', side: 96, snapshot: { side: 96 } },
    'incompressible-limit': { quantity: 'vorticity' },
    'advected-waves': { quantity: 'densityDeviation', end: 2, snapshot: { time: 0.25 } },
    'cylindrical-explosion': { quantity: 'density', end: 0.8, snapshot: { time: 0.5, side: 160 } },
    'acoustic-pulses': { quantity: 'density' },
    'degond-tang-riemann': { quantity: 'density' },
  },
};

const STAGING: Record<string, Staging> = Object.assign({}, ...Object.values(GALLERY));

/** Cells along the longest axis in 1D, 2D and 3D, for a lively run on a GPU. */
const SIDES_ON_HARDWARE = [1000, 512, 96];
/** So many times as fine is the focus of a stretched grid there. */
const FOCUS_ON_HARDWARE = 4;
/** Elsewhere a case keeps its own grid, up to this size. */
const MOST_CELLS_IN_SOFTWARE = 2 ** 15;

/** The case of an entry of the gallery. */
export function galleryText(name: string): string {
  const { text = builtInText(name), changes = {} } = STAGING[name];
  return editCaseText(text, changes);
}

/** The same on a grid that suits the adapter, and how to look at it. */
export function showcase(name: string, adapter?: AdapterDescription): Shared {
  const { quantity, space, reach, end, side: limit } = STAGING[name];
  const given = galleryText(name);
  const { grid, time } = parseCase(given);
  const dimensions = grid.cells.length;
  const shrinking = Math.min(1, (MOST_CELLS_IN_SOFTWARE / cellCount(grid)) ** (1 / dimensions));
  const isOnHardware = adapter?.software === false;
  const side = isOnHardware
    ? (limit ?? SIDES_ON_HARDWARE[dimensions - 1])
    : Math.round(shrinking * Math.max(...grid.cells));
  const text = editCaseText(given, {
    ...(grid.focus
      ? isOnHardware && { 'grid.focus.spacing': grid.focus.spacing / FOCUS_ON_HARDWARE }
      : { 'grid.cells': scaledCells(grid, side) }),
    'time.end': end ?? time.end,
  });
  const ends = reach && { lowest: String(-reach), highest: String(reach) };
  return { text, quantity, display: { ...(space && { space }), ...(grid.focus && { smooth: '1' }), ...ends } };
}

/** What the page opens on: billows that roll up at once, and then swallow each other. */
export function firstCase(adapter?: AdapterDescription): Shared {
  const { text, quantity } = showcase('kelvin-helmholtz', adapter);
  const livelier = {
    'initial.velocity': ['0.5*jet', '0.08*sin(4*pi*x) + 0.02*sin(2*pi*x + 1)'],
    'tracers.dye': '(1 + jet)/2*(0.75 + 0.25*cos(16*pi*y))',
    'time.end': 6,
  };
  return { text: editCaseText(text, livelier), quantity, display: { smooth: '1' } };
}
