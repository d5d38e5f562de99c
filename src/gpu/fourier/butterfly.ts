import { primeFactors } from './factor';

/** Writes a discrete Fourier transform as straight-line WGSL, whose values stay in registers. */
class ButterflyWriter {
  readonly lines: string[] = [];

  /** Cooley and Tukey: transforms of the interleaved parts, twiddles, then transforms across the parts. */
  transform(inputs: string[]): string[] {
    const n = inputs.length;
    if (n === 1) return inputs;
    const radix = n > 4 && n % 4 === 0 ? 4 : primeFactors(n)[0];
    if (radix === n) return this.prime(inputs);
    const parts = Array.from({ length: radix }, (_, part) =>
      this.transform(inputs.filter((_, j) => j % radix === part)),
    );
    const outputs: string[] = [];
    for (let k = 0; k < n / radix; k++) {
      const across = this.transform(parts.map((part, j) => this.turn(part[k], (j * k) / n)));
      across.forEach((output, j) => (outputs[k + (j * n) / radix] = output));
    }
    return outputs;
  }

  private name(expression: string): string {
    this.lines.push(`let t${this.lines.length} = ${expression};`);
    return `t${this.lines.length - 1}`;
  }

  /** Multiplies by exp(−2πi `turns`). */
  private turn(value: string, turns: number): string {
    if (turns === 0) return value;
    if (turns === 0.25) return this.name(`vec2f(${value}.y, -${value}.x)`);
    const angle = -2 * Math.PI * turns;
    return this.name(`times(${value}, vec2f(${Math.cos(angle)}, ${Math.sin(angle)}))`);
  }

  /** The outputs k and −k share the sums and the differences of the inputs j and −j. */
  private prime([first, ...rest]: string[]): string[] {
    const n = rest.length + 1;
    if (n === 2) return [this.name(`${first} + ${rest[0]}`), this.name(`${first} - ${rest[0]}`)];
    const half = rest.slice(0, rest.length / 2);
    const sums = half.map((value, j) => this.name(`${value} + ${rest.at(-1 - j)}`));
    const differences = half.map((value, j) => this.name(`${value} - ${rest.at(-1 - j)}`));
    const outputs = [this.name([first, ...sums].join(' + '))];
    for (let k = 1; 2 * k < n; k++) {
      const weighted = (values: string[], wave: (angle: number) => number): string =>
        values.map((value, j) => `${value} * ${wave((2 * Math.PI * (j + 1) * k) / n)}`).join(' + ');
      const even = this.name(`${first} + ${weighted(sums, Math.cos)}`);
      const odd = this.turn(this.name(weighted(differences, Math.sin)), 0.25);
      outputs[k] = this.name(`${even} + ${odd}`);
      outputs[n - k] = this.name(`${even} - ${odd}`);
    }
    return outputs;
  }
}

/** The function `dft` of shaders/fourier/butterfly.wgsl, for each of these radices. */
export function writeButterflies(radices: number[]): string {
  const cases = [...new Set(radices)].map((radix) => {
    const writer = new ButterflyWriter();
    const outputs = writer.transform(Array.from({ length: radix }, (_, j) => `x[${j}]`));
    const lines = [...writer.lines, ...outputs.map((output, k) => `y[${k}] = ${output};`)];
    return `  if (radix == ${radix}) {\n    ${lines.join('\n    ')}\n  }\n`;
  });
  return `fn dft(radix: u32, x: Values) -> Values {\n  var y: Values;\n${cases.join('')}  return y;\n}\n`;
}
