/** The top of the parabola through the highest of these samples and its neighbours. `place` counts samples. */
export function peakOf(samples: Float64Array): { place: number; height: number } {
  const top = samples.indexOf(Math.max(...samples));
  const before = samples.at(top - 1)!;
  const after = samples[(top + 1) % samples.length];
  const shift = (after - before) / (2 * (2 * samples[top] - before - after));
  return { place: top + shift, height: samples[top] + (shift * (after - before)) / 4 };
}
