/** Transforms a complex sequence in place: X[k] = Σ x[j] exp(−2πi jk/n). */
export type Fft = (re: Float64Array, im: Float64Array) => void;

/** Beyond this prime factor a convolution is faster than the factor's own sum. */
const LARGEST_FACTOR = 31;

function smallestFactor(n: number): number {
  for (let factor = 2; factor * factor <= n; factor++) if (n % factor === 0) return factor;
  return n;
}

function unitCircle(n: number, turns: (j: number) => number): [Float64Array, Float64Array] {
  const angles = Float64Array.from({ length: n }, (_, j) => -2 * Math.PI * turns(j));
  return [angles.map(Math.cos), angles.map(Math.sin)];
}

/** Stockham's self-sorting form: each pass joins `radix` transforms of length `span`. */
function mixedRadix(n: number, factors: number[]): Fft {
  const [cos, sin] = unitCircle(n, (j) => j / n);
  const oldRe = new Float64Array(n);
  const oldIm = new Float64Array(n);
  return (re, im) => {
    let span = 1;
    for (const radix of factors) {
      oldRe.set(re);
      oldIm.set(im);
      const groups = n / (span * radix);
      for (let group = 0; group < groups; group++) {
        for (let k = 0, j = 0; k < span * radix; k++, j = j + 1 === span ? 0 : j + 1) {
          let from = group * span + j;
          let sumRe = oldRe[from];
          let sumIm = oldIm[from];
          for (let term = 1, root = 0; term < radix; term++) {
            from += groups * span;
            root += k * groups;
            if (root >= n) root -= n;
            sumRe += oldRe[from] * cos[root] - oldIm[from] * sin[root];
            sumIm += oldRe[from] * sin[root] + oldIm[from] * cos[root];
          }
          re[group * span * radix + k] = sumRe;
          im[group * span * radix + k] = sumIm;
        }
      }
      span *= radix;
    }
  };
}

function multiply(re: Float64Array, im: Float64Array, [byRe, byIm]: Float64Array[]): void {
  for (let j = 0; j < byRe.length; j++) {
    const product = re[j] * byRe[j] - im[j] * byIm[j];
    im[j] = re[j] * byIm[j] + im[j] * byRe[j];
    re[j] = product;
  }
}

/** Bluestein: a transform of any length is a convolution with a chirp, which may be padded to a power of two. */
function byConvolution(n: number): Fft {
  const size = 2 ** Math.ceil(Math.log2(2 * n - 1));
  const fft = createFft(size);
  const chirp = unitCircle(n, (j) => ((j * j) % (2 * n)) / (2 * n));
  const [kernelRe, kernelIm, paddedRe, paddedIm] = [0, 1, 2, 3].map(() => new Float64Array(size));
  for (let j = 0; j < n; j++) {
    kernelRe[j] = kernelRe[(size - j) % size] = chirp[0][j] / size;
    kernelIm[j] = kernelIm[(size - j) % size] = -chirp[1][j] / size;
  }
  fft(kernelRe, kernelIm);
  return (re, im) => {
    paddedRe.fill(0).set(re);
    paddedIm.fill(0).set(im);
    multiply(paddedRe, paddedIm, chirp);
    fft(paddedRe, paddedIm);
    multiply(paddedRe, paddedIm, [kernelRe, kernelIm]);
    // Swapping the parts inverts the transform.
    fft(paddedIm, paddedRe);
    multiply(paddedRe, paddedIm, chirp);
    re.set(paddedRe.subarray(0, n));
    im.set(paddedIm.subarray(0, n));
  };
}

export function createFft(n: number): Fft {
  const factors: number[] = [];
  for (let rest = n; rest > 1; rest /= factors[factors.length - 1]) factors.push(smallestFactor(rest));
  return factors.some((factor) => factor > LARGEST_FACTOR) ? byConvolution(n) : mixedRadix(n, factors);
}
