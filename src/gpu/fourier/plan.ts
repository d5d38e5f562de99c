import { cellCount, stride } from '../../model/grid';
import { pressureOperator } from '../../scheme/pressure-operator';
import type { Collocation } from '../../scheme/stencils';
import type { Tuning } from '../device/tuning';
import { chooseRadices, convolutionLength, isSmooth } from './factor';

/** The transform along one axis. */
export interface AxisPlan {
  axis: number;
  wall: boolean;
  /** Real lines: how many, how long, and how far apart their values lie. */
  lines: number;
  lineLength: number;
  inner: number;
  /** The length of the fast transform: the line's own, or longer for a convolution. */
  length: number;
  radices: number[];
  /** The file of shaders/fourier that takes the passes: a dispatch for each `pass`, or one for all. */
  kernel: 'pass' | 'pair' | 'workgroup';
  /** How many pairs of lines the kernel `workgroup` holds. */
  group: number;
}

export interface FourierPlan {
  /**
   * With an even periodic x axis, its even and its odd cells are, at second order, two problems with one real symbol. They then
   * go through every transform as the parts of one complex field, and need never be separated.
   */
  packed: boolean;
  axes: AxisPlan[];
}

/** The complex values that a workgroup holds if it can. More would leave a GPU too few workgroups to run at once. */
const USUAL_VALUES = 2048;

/** On a small grid it holds fewer, so that there are workgroups for all of a GPU's units. */
const FEWEST_WORKGROUPS = 128;
/** Enough to keep 32 invocations busy. */
const FEWEST_VALUES = 256;

/** One invocation alone should not take longer lines. */
const LONGEST_PAIR = 512;

/** A small grid stays in a processor's cache, where more passes cost nothing. Their smaller butterflies compile twice as fast. */
const SMALL_RADIX = 8;

export function isConvolution({ length, lineLength }: AxisPlan): boolean {
  return length !== lineLength;
}

export function planFourier(mesh: Collocation, tuning: Tuning): FourierPlan {
  const { grid, stencil } = mesh;
  const { sublattices, walls } = pressureOperator(mesh);
  const last = grid.cells.length - 1;
  const packed = stencil.derivative.length === 1 && sublattices[0] === 2 && isSmooth(grid.cells[last]);
  const isSmall = cellCount(grid) <= tuning.mostCellsInPairs;
  const axes = grid.cells.map((n, axis): AxisPlan => {
    const rings = packed ? sublattices[axis] : 1;
    const lineLength = n / rings;
    const length = isSmooth(lineLength) ? lineLength : convolutionLength(lineLength);
    const inner = stride(grid, axis) * rings;
    // Across x, a workgroup needs four pairs of lines to use all 32 bytes that each load from memory brings.
    const held = Math.min(USUAL_VALUES, Math.max(FEWEST_VALUES, cellCount(grid) / 2 / FEWEST_WORKGROUPS));
    const wanted = Math.max(inner > 2 ? 4 : 1, Math.floor(held / length));
    const fitting = tuning.cooperates ? Math.floor(tuning.workgroupValues / length) : 0;
    const group = Math.min(wanted, fitting, Math.ceil(cellCount(grid) / lineLength / 2));
    const takesPairs = length === lineLength && length <= LONGEST_PAIR && isSmall;
    return {
      axis,
      wall: walls[axis],
      lines: cellCount(grid) / lineLength,
      lineLength,
      inner,
      length,
      radices: chooseRadices(length, isSmall ? SMALL_RADIX : tuning.largestRadix),
      kernel: group > 0 ? 'workgroup' : takesPairs ? 'pair' : 'pass',
      group,
    };
  });
  return { packed, axes };
}

/** The scratch space that the convolutions need, one at a time. */
export function paddedBytes({ axes }: FourierPlan): number {
  return Math.max(
    0,
    ...axes
      .filter((axis) => isConvolution(axis) && axis.kernel === 'pass')
      .map(({ lines, length }) => 8 * Math.ceil(lines / 2) * length),
  );
}
