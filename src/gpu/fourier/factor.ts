/** A prime's butterfly costs its square. Beyond this one, a convolution of twice the length is cheaper. */
const LARGEST_PRIME = 23;

export function primeFactors(n: number): number[] {
  const factors: number[] = [];
  for (let prime = 2; n > 1; prime = prime * prime > n ? n : prime + 1) {
    for (; n % prime === 0; n /= prime) factors.push(prime);
  }
  return factors;
}

export function isSmooth(n: number): boolean {
  return primeFactors(n).every((prime) => prime <= LARGEST_PRIME);
}

/** The fewest radices whose product is `n`, as even as may be, the largest first. */
export function chooseRadices(n: number, largestRadix: number): number[] {
  const primes = primeFactors(n).reverse();
  for (let count = 1; ; count++) {
    const radices = new Array<number>(count).fill(1);
    for (const prime of primes) radices[radices.indexOf(Math.min(...radices))] *= prime;
    if (radices.every((radix) => radix <= largestRadix || primes.includes(radix))) return radices.sort((a, b) => b - a);
  }
}

/** The shortest length with factors 2, 3 and 5 that holds a circular convolution of length `n`. */
export function convolutionLength(n: number): number {
  const needed = 2 * n - 2;
  let shortest = Infinity;
  for (let fives = 1; fives < 5 * needed; fives *= 5) {
    for (let odd = fives; odd < 3 * needed; odd *= 3)
      shortest = Math.min(shortest, odd * 2 ** Math.max(0, Math.ceil(Math.log2(needed / odd))));
  }
  return shortest;
}

/** The frequency that each position holds after forward passes of these radices: its digits, reversed. */
export function scrambledOrder(radices: number[]): number[] {
  return radices.reduceRight(
    (inner, radix) =>
      Array.from({ length: radix }, (_, digit) => inner.map((frequency) => digit + radix * frequency)).flat(),
    [0],
  );
}
