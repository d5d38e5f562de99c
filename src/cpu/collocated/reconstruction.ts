import type { Reconstruction } from '../../scheme/problem';

const WENO_DELTA = 1e-6;

/**
 * The value at a face of cell `i` of a line: the upper face if `towards` is 1, the lower if it is −1. Times `scale`,
 * a difference is a slope of ρ or of q, over its typical size.
 */
export type FaceValue = (line: Float64Array, i: number, towards: number, scale: number) => number;

export const MUSCL: Record<Reconstruction, FaceValue> = {
  none: (line, i) => line[i],
  central: (line, i, towards) => line[i] + (line[i + towards] - line[i - towards]) / 4,
  cweno: (line, i, towards, scale) => {
    const behind = line[i] - line[i - towards];
    const ahead = line[i + towards] - line[i];
    const weightBehind = 1 / (WENO_DELTA + (scale * behind) ** 2) ** 2;
    const weightAhead = 1 / (WENO_DELTA + (scale * ahead) ** 2) ** 2;
    return line[i] + (weightBehind * behind + weightAhead * ahead) / (2 * (weightBehind + weightAhead));
  },
};

/** Van Leer's monotonised central slope, which makes no new extremum. */
export function monotonised(line: Float64Array, i: number, towards: number): number {
  const behind = line[i] - line[i - towards];
  const ahead = line[i + towards] - line[i];
  if (behind * ahead <= 0) return line[i];
  return line[i] + Math.sign(ahead) * Math.min(Math.abs(behind), Math.abs(ahead), Math.abs(behind + ahead) / 4);
}

export const upwindFifth: FaceValue = (line, i, s) =>
  (2 * line[i - 2 * s] - 13 * line[i - s] + 47 * line[i] + 27 * line[i + s] - 3 * line[i + 2 * s]) / 60;

/** The same, with the WENO-Z weights of Borges and others on its three parabolas. */
export const wenoFifth: FaceValue = (line, i, s, scale) => {
  const a = line[i - 2 * s];
  const b = line[i - s];
  const c = line[i];
  const d = line[i + s];
  const e = line[i + 2 * s];
  const roughness = (curvature: number, slope: number): number =>
    WENO_DELTA + scale ** 2 * ((13 / 12) * curvature ** 2 + slope ** 2 / 4);
  const left = roughness(a - 2 * b + c, a - 4 * b + 3 * c);
  const middle = roughness(b - 2 * c + d, b - d);
  const right = roughness(c - 2 * d + e, 3 * c - 4 * d + e);
  const contrast = Math.abs(left - right);
  const w0 = 0.1 * (1 + contrast / left);
  const w1 = 0.6 * (1 + contrast / middle);
  const w2 = 0.3 * (1 + contrast / right);
  return (w0 * (2 * a - 7 * b + 11 * c) + w1 * (-b + 5 * c + 2 * d) + w2 * (2 * c + 5 * d - e)) / (6 * (w0 + w1 + w2));
};
