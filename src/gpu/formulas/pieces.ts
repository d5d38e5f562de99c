import { greatestIndex, pairs } from 'd3-array';
import { concatenated, largestFinite } from '../../common/field';
import { MOST_ROWS_A_LEG } from '../../model/legs';
import { evenTimes } from '../../model/signals';
import type { Stretch } from '../../scheme/source-timing';

/** A span of time, with the four coefficients of a cubic in s = −1 … 1 for the bound on the step, and then for each signal. */
export interface Piece {
  start: number;
  end: number;
  cubics: number[][];
}

/** The values of some signals at these times, each over its largest size. */
export type Read = (times: Float64Array) => Float64Array[];

/** A cubic may miss by this share of the signal's size in its piece, and by this share of its largest. */
const TOLERANCE = { nearby: 2e-7, overall: 1e-12 };

/** Enough to close in on a jump. A signal that is still not met then is noise, far below what a step can follow. */
const mostPieces = (knots: number): number => 64 + 3 * knots;

export const MOST_PIECES_A_STRETCH = mostPieces(MOST_ROWS_A_LEG);

/** The cubic goes through every fourth sample, and is checked at the others. */
const INTERVALS = 12;

function cubicThrough(values: Float64Array): number[] {
  const [first, second, third, last] = [0, 4, 8, 12].map((i) => values[i]);
  const outerMean = (last + first) / 2;
  const innerMean = (third + second) / 2;
  const outerSlope = (last - first) / 2;
  const innerSlope = 1.5 * (third - second);
  const square = (9 / 8) * (outerMean - innerMean);
  const cube = (9 / 8) * (outerSlope - innerSlope);
  return [outerMean - square, outerSlope - cube, square, cube];
}

/** With how far its worst cubic misses, over what is allowed. */
function fit(
  { start: from, end: to, bounds }: Stretch,
  start: number,
  end: number,
  samples: Float64Array[],
): Piece & { miss: number } {
  const [first, last] = [start, end].map((time) => bounds[0] + ((bounds[1] - bounds[0]) * (time - from)) / (to - from));
  const piece = { start, end, cubics: [[(first + last) / 2, (last - first) / 2, 0, 0]], miss: 0 };
  for (const values of samples) {
    const cubic = cubicThrough(values);
    const misses = values.map(
      (value, i) => value - cubic.reduceRight((inner, weight) => weight + ((2 * i) / INTERVALS - 1) * inner),
    );
    // A part of a formula may be no number for a while, where the whole does not use it.
    const isBroken = !misses.every(Number.isFinite);
    const allowed = TOLERANCE.nearby * largestFinite(values) + TOLERANCE.overall;
    piece.miss = Math.max(
      piece.miss,
      !isBroken ? largestFinite(misses) / allowed : values.some(Number.isFinite) ? Infinity : 0,
    );
    piece.cubics.push(isBroken ? [values.find(Number.isFinite) ?? values[0], 0, 0, 0] : cubic);
  }
  return piece;
}

/** Starts with a piece from each row of the series to the next. Then halves the worst, until the signals are met to the precision of f32, or the pieces are as short as `shortest`. */
export function piecesOf(stretch: Stretch, read: Read, shortest: number): Piece[] {
  const fitBetween = (ends: number[]): ReturnType<typeof fit>[] => {
    const spans = pairs(ends);
    const samples = read(concatenated(spans.map(([start, end]) => evenTimes(start, end - start, INTERVALS))));
    const within = (i: number): Float64Array[] =>
      samples.map((values) => values.subarray(i * (INTERVALS + 1), (i + 1) * (INTERVALS + 1)));
    return spans.map(([start, end], i) => fit(stretch, start, end, within(i)));
  };
  const pieces = fitBetween([stretch.start, ...stretch.knots, stretch.end]);
  const urgency = ({ start, end, miss }: (typeof pieces)[number]): number => (end - start > shortest ? miss : 0);
  while (pieces.length < mostPieces(stretch.knots.length)) {
    const worst = greatestIndex(pieces, urgency)!;
    const { start, end } = pieces[worst];
    if (urgency(pieces[worst]) <= 1) break;
    pieces.splice(worst, 1, ...fitBetween([start, (start + end) / 2, end]));
  }
  return pieces;
}

/** For steps that the host knows beforehand: one piece round each of their moments, with the very values there. They bound no step. */
export function piecesAround(moments: number[], read: Read): Piece[] {
  const times = [...new Set(moments)].sort((a, b) => a - b);
  const values = read(Float64Array.from(times));
  const beyond = 2 * times[times.length - 1] - times[0];
  return times.map((time, i) => ({
    start: (time + (times[i - 1] ?? time)) / 2,
    end: (time + (times[i + 1] ?? beyond)) / 2,
    cubics: [1e30, ...values.map((signal) => signal[i])].map((value) => [value, 0, 0, 0]),
  }));
}
