import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { extrapolate } from '../src/analysis/extrapolation';
import { statisticsOf } from '../src/analysis/load-statistics';
import { judgeSignals } from '../src/analysis/steadiness';
import { nextLook } from '../src/analysis/steady-watch';
import { TimeSeries } from '../src/analysis/time-series';
import { SEED } from './support';

const STEP = 0.05;
const TURN = 2 * Math.PI * 0.164;

/** Between −1 and 1, and the same for the same time. */
const noise = (t) => ((Math.abs(Math.sin(12_345.678 * t)) * 43_758.5453) % 2) - 1;

function groupOf(formulas, steps) {
  const times = Float64Array.from({ length: steps }, (_, i) => STEP * (i + 1));
  return { signals: formulas.map((formula) => new TimeSeries(times, times.map(formula))), leastSize: 0.05 };
}

/** When a run with these coefficients would stop, and why. */
function stopOf(formulas, cap = 400) {
  for (let steps = nextLook(0); STEP * steps <= cap; steps = nextLook(steps)) {
    const verdict = judgeSignals([groupOf(formulas, steps)]);
    if (verdict) return { verdict, time: STEP * steps };
  }
  return { verdict: 'neither' };
}

/** The drag and the lift of a wake whose swing grows from `seed` at this rate, by Landau's equation. */
function wake(seed, rate, jitter = 0) {
  const swing = (t) => 1 / Math.sqrt(1 + Math.exp(-2 * rate * t) / seed ** 2);
  return [
    (t) => 1.1 + Math.exp(-t) + swing(t) ** 2 * (0.23 + 0.01 * Math.sin(2 * TURN * t)) + jitter * noise(t),
    (t) => 0.33 * swing(t) * Math.sin(TURN * t) + jitter * noise(-1.1 * t),
  ];
}

describe('a run until steady', () => {
  test.each([
    ['as an exponential', (t) => Math.exp(-t / 3), 45],
    ['as 1/t', (t) => -0.2 / (1 + t), 150],
    ['as 1/√t', (t) => 0.02 / Math.sqrt(t), 200],
    ['as 1/t behind a fast start', (t) => 5 * Math.exp(-t) + 0.1 / t, 80],
    ['after an overshoot', (t) => 0.05 * Math.exp(-t / 12) - Math.exp(-t / 2), 110],
    ['in dying swings', (t) => 0.3 * Math.exp(-t / 10) * Math.sin(TURN * t), 100],
  ])('stops close to the limit of a force that settles %s', (_, excess, latest) => {
    const { verdict, time } = stopOf([(t) => 1 + excess(t) + 1e-4 * noise(t), (t) => 1e-16 * noise(t)]);
    expect(verdict).toBe('steady');
    expect(time).toBeLessThan(latest);
    for (const later of [0, 1.5, 3]) expect(Math.abs(excess(time + later))).toBeLessThan(0.002);
  });

  test('stops for forces that vanish', () =>
    expect(stopOf([(t) => Math.exp(-t) + 1e-5 * noise(t), () => 0])).toMatchObject({ verdict: 'steady' }));

  test.each([
    [1e-3, 0.12, 0],
    [1e-9, 0.12, 0],
    [1e-4, 0.06, 1e-6],
    [0.1, 0.12, 0.005],
  ])('waits for a wake that grows from %d at the rate %d, in noise of %d', (seed, rate, jitter) => {
    const [{ verdict, time }, grown] = [stopOf(wake(seed, rate, jitter)), Math.log(16 / seed) / rate];
    expect(verdict).toBe('periodic');
    expect([time > grown, time < 1.5 * grown + 45]).toEqual([true, true]);
  });

  test('finds a period of two unlike swings', () =>
    expect(stopOf([() => 1, (t) => Math.sin(2 * t) + 0.3 * Math.sin(t + 1)]).verdict).toBe('periodic'));

  test.each([
    ['drifts', (t) => 1 + 1e-4 * t],
    ['beats', (t) => Math.sin(t) + 0.4 * Math.sin(1.13 * t)],
  ])('goes on while a force %s', (_, lift) => expect(stopOf([() => 1, lift], 200).verdict).toBe('neither'));
});

describe('the statistics of a wake', () => {
  test('are those of whole periods of the lift', () => {
    const { behaviour, frequency, statistics } = statisticsOf(groupOf(wake(0.1, 0.2), 2345), 80);
    const [drag, lift] = statistics;
    expect(behaviour).toBe('periodic');
    expect([frequency.value, drag.mean, drag.amplitude, lift.mean, lift.amplitude]).toEqual(
      [0.164, 1.33, 0.01, 0, 0.33].map((value) => expect.closeTo(value, 4)),
    );
    expect(drag.uncertainty).toBeLessThan(1e-4);
  });

  test('allow for a swing that still grows', () => {
    const [drag, lift] = statisticsOf(groupOf(wake(0.01, 0.08), 1800), 67).statistics;
    expect(1.33 - drag.mean).toBeGreaterThan(0.002);
    expect(1.33 - drag.mean).toBeLessThan(drag.uncertainty);
    expect(0.33 - lift.amplitude).toBeLessThan(lift.amplitudeUncertainty);
  });
});

describe('extrapolation', () => {
  const onGrids = (spacings, valueAt) =>
    spacings.map((spacing) => ({ spacing, value: valueAt(spacing), uncertainty: 0 }));
  const between = (min, max) => fc.double({ min, max, noNaN: true });

  test('finds the limit and the order of a power law, on grids of any ratios', () =>
    fc.assert(
      fc.property(between(1, 2), between(1.2, 2), between(1.2, 2), between(0.01, 1), (order, a, b, error) => {
        const found = extrapolate(onGrids([a * b, b, 1], (h) => 1.5 - error * h ** order));
        expect([found.value, found.order, found.uncertainty / error]).toEqual(
          [1.5, order, 1.25].map((value) => expect.closeTo(value, 6)),
        );
      }),
      { seed: SEED },
    ));

  test.each([
    ['of a low order', (h) => 0.01 * h ** 0.6],
    ['of a high order', (h) => 0.01 * h ** 4],
    ['of two orders that nearly cancel', (h) => 0.01 * (h ** 2 - 2.3 * h + 1.5)],
    ['that change their sign', (h) => 0.01 * h ** 2 * Math.cos(6 * h)],
  ])('holds the limit of errors %s', (_, error) => {
    const { value, uncertainty } = extrapolate(onGrids([2.25, 1.5, 1], error));
    expect(Math.abs(value)).toBeLessThan(uncertainty);
  });
});
