import { range } from 'd3-array';
import { throughStages, type Tableau } from '../scheme/tableau';

/** The wave system on a periodic grid of square cells, with ū = (1, 1, …) and the speed of sound 1/ε. */
export interface WaveSetting {
  tableau: Tableau;
  dimensions: number;
  reconstruction: 'none' | 'central';
  mach: number;
}

/** A growth below this in a step counts as none: it takes a million steps to show. */
const NEUTRAL = 1e-6;
const HIGHEST_CFL = 4;

/** The implicit half's amplification of infinitely stiff modes. */
export function amplificationAtInfinity({ implicit }: Tableau): number {
  const { ofStages } = throughStages(implicit, implicit.b);
  // In the limit, each stage of type CK is minus its share of the first; each of type A is 0.
  const limits: number[] = [];
  implicit.a.forEach((row, k) =>
    limits.push(row[k] === 0 ? 1 : -limits.reduce((sum, limit, l) => sum + row[l] * limit, 0) / row[k]),
  );
  return 1 + ofStages.reduce((sum, weight, k) => sum + weight * (limits[k] - 1), 0);
}

/** |R|² of one step on y′ = (a + ib) y + iw y, whose first term is explicit. */
function squaredGain(
  { explicit, implicit }: Tableau,
  a: number,
  b: number,
  w: number,
  re: Float64Array,
  im: Float64Array,
): number {
  const stages = explicit.b.length;
  for (let k = 0; k <= stages; k++) {
    const explicitRow = explicit.a[k] ?? explicit.b;
    const implicitRow = implicit.a[k] ?? implicit.b;
    let sumRe = 1;
    let sumIm = 0;
    for (let l = 0; l < k; l++) {
      const turn = explicitRow[l] * b + implicitRow[l] * w;
      sumRe += explicitRow[l] * a * re[l] - turn * im[l];
      sumIm += explicitRow[l] * a * im[l] + turn * re[l];
    }
    const diagonal = (implicitRow[k] ?? 0) * w;
    re[k] = (sumRe - diagonal * sumIm) / (1 + diagonal * diagonal);
    im[k] = (sumIm + diagonal * sumRe) / (1 + diagonal * diagonal);
  }
  return re[stages] ** 2 + im[stages] ** 2;
}

/** The symbols of advection (real and imaginary part) and of sound at the CFL number 2Δt/Δx = 1, for waves in all directions. */
function symbols({ dimensions, reconstruction, mach }: WaveSetting): number[][] {
  // Sound turns by θ/ε in a step, so the angles crowd in on the null modes as ε falls.
  const near = range(0, Math.log2(8 / Math.max(mach, 1e-9)), dimensions === 3 ? 1 : 0.25).map((power) => 2 ** -power);
  const even = range(0, 1.001, 1 / [256, 24, 12][dimensions - 1]).map((share) => share * Math.PI);
  const angles = [...even, ...near, ...near.map((angle) => Math.PI - angle)].flatMap((angle) => [angle, -angle]);
  const slope = reconstruction === 'central' ? 0.5 : 0;
  const along = angles.map((angle) => {
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    // −(1 − e^(−iθ)) (1 + i slope sin θ): the upwind difference of the reconstructed states.
    return [slope * sin * sin - (1 - cos), -sin * (1 + slope * (1 - cos)), sin * sin];
  });
  // The axes are alike, so each set of angles is taken once.
  const sums = (axes: number, from: number): number[][] =>
    axes === 0
      ? [[0, 0, 0]]
      : along
          .slice(from)
          .flatMap((first, i) => sums(axes - 1, from + i).map((rest) => rest.map((value, j) => value + first[j])));
  return sums(dimensions, 0).map(([a, b, squared]) =>
    [a, b, Math.sqrt(squared) / Math.max(mach, 1e-9)].map((symbol) => symbol / 2),
  );
}

/**
 * The most by which any wave of the fully discrete wave system grows in a step, as a function of the CFL number. Its advection is a multiple of the identity, so
 * the amplification matrix of a wave has the eigenvalues R(advection, 0) for vorticity and R(advection, ±sound).
 */
export function growthPerStep(problem: WaveSetting): (cfl: number) => number {
  const { tableau } = problem;
  const waves = symbols(problem);
  const [re, im] = [0, 1].map(() => new Float64Array(tableau.explicit.b.length + 1));
  // Each wave's opposite is among the waves, and stands for the other sign of sound.
  const worst = (cfl: number, [a, b, w]: number[]): number =>
    Math.max(
      squaredGain(tableau, cfl * a, cfl * b, cfl * w, re, im),
      squaredGain(tableau, cfl * a, cfl * b, 0, re, im),
    );
  return (cfl) => Math.sqrt(waves.reduce((most, wave) => Math.max(most, worst(cfl, wave)), 1)) - 1;
}

/** The largest CFL number up to which nothing grows. */
export function largestStableCfl(growth: (cfl: number) => number): number {
  const isStable = (cfl: number): boolean => growth(cfl) <= NEUTRAL;
  let stable = 0;
  let unstable = 0.01;
  while (unstable < HIGHEST_CFL && isStable(unstable)) [stable, unstable] = [unstable, 1.4 * unstable];
  for (let halving = 0; halving < 10; halving++) {
    const middle = (stable + unstable) / 2;
    if (isStable(middle)) stable = middle;
    else unstable = middle;
  }
  return stable;
}
