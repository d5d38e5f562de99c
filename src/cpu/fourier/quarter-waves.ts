import { lineStarts, stride, type Grid } from '../../model/grid';
import type { Mirrors } from '../../scheme/pressure-operator';
import type { Fft } from './fft';

/**
 * Transforms the lines between an even mirror and an odd one into their modes, which fit an odd number of quarter waves:
 * cell m gets the mode of m + ½ half turns. This is the cosine or sine transform of type IV. Done twice, it multiplies by n.
 */
export function transformQuarterWaves(
  grid: Grid,
  axis: number,
  [lower, upper]: Mirrors,
  fft: Fft,
  field: Float64Array,
): void {
  const [n, step] = [grid.cells[axis], stride(grid, axis)];
  const circle = (angle: (j: number) => number): Float64Array[] =>
    [Math.cos, Math.sin].map((wave) => Float64Array.from({ length: n }, (_, j) => wave(angle(j))));
  const [twistRe, twistIm] = circle((j) => (-Math.PI * j) / n);
  const [turnRe, turnIm] = circle((m) => (-Math.PI * (m + 0.5)) / (2 * n));
  const [re, im] = [new Float64Array(n), new Float64Array(n)];
  for (const start of lineStarts(grid, axis)) {
    // The even cells upwards, then the images of the odd cells in the upper mirror. The twist makes that ring periodic.
    for (let j = 0; j < n; j++) {
      const value = 2 * j < n ? field[start + step * 2 * j] : upper * field[start + step * (2 * (n - j) - 1)];
      re[j] = value * twistRe[j];
      im[j] = value * twistIm[j];
    }
    fft(re, im);
    for (let m = 0; m < n; m++) {
      const mode = lower === 1 ? re[m] * turnRe[m] - im[m] * turnIm[m] : -re[m] * turnIm[m] - im[m] * turnRe[m];
      field[start + step * m] = Math.SQRT2 * mode;
    }
  }
}
