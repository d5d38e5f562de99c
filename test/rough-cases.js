import fc from 'fast-check';
import { expect } from 'vitest';
import { cpuBackend } from '../src/cpu/backend';
import { PRESSURE_SOLVERS, RECONSTRUCTIONS } from '../src/scheme/problem';
import { TABLEAU_NAMES } from '../src/scheme/tableau';
import { joined, relativeError, solve } from './support';

export const wave = (k) => `sin(${3 + k}*x + ${5 - k}*y + 2*z + ${k})`;

/** A flow with no symmetry, that is neither smooth across the edges nor well prepared. */
export function roughCase(cells, boundary, mach, scheme = {}, gamma = 1.4) {
  return {
    mach,
    gamma,
    referenceDensity: 1.3,
    grid: { cells, boundary, upper: cells.map((_, axis) => 1 + 0.3 * axis) },
    initial: { densityDeviation: `0.3*${wave(0)}`, velocity: cells.map((_, axis) => `0.2 + 0.5*${wave(axis + 1)}`) },
    scheme,
    time: { end: 1e4 },
  };
}

export async function expectAgreement(definition, backend, steps = 3) {
  const [gpu, cpu] = [await solve(definition, backend, steps), await solve(definition, cpuBackend(), steps)];
  expect(gpu.progress.time / cpu.progress.time).toBeCloseTo(1, 4);
  expect(relativeError(joined(gpu.fields.velocity), joined(cpu.fields.velocity))).toBeLessThan(5e-5);
  expect(relativeError(gpu.fields.densityDeviation, cpu.fields.densityDeviation)).toBeLessThan(2e-3);
  for (const name of cpu.tracers)
    expect(relativeError(gpu.fields.tracers[name], cpu.fields.tracers[name])).toBeLessThan(5e-5);
}

/** Any grid, sides, gas and scheme, with or without shocks, viscosity, a force and tracers. */
export const anyCase = fc
  .record({
    axes: fc.array(fc.tuple(fc.integer({ min: 3, max: 14 }), fc.constantFrom('periodic', 'wall', 'no-slip')), {
      minLength: 1,
      maxLength: 3,
    }),
    mach: fc.constantFrom(0, 1e-6, 1e-2, 0.3, 1),
    gamma: fc.constantFrom(0.5, 1, 1.4, 2, 7),
    viscosity: fc.constantFrom(0, 0.02),
    forced: fc.boolean(),
    tracers: fc.constantFrom(undefined, { smooth: wave(4), sharp: 'x > 0.4' }),
    order: fc.constantFrom('second', 'high'),
    shocks: fc.boolean(),
    tableau: fc.constantFrom(...TABLEAU_NAMES),
    reconstruction: fc.constantFrom(...RECONSTRUCTIONS),
    pressureSolver: fc.constantFrom(...PRESSURE_SOLVERS),
  })
  // Between walls in 1D an incompressible fluid cannot move, which leaves nothing to compare.
  .filter(({ axes, mach }) => axes.length > 1 || mach > 0.1)
  .filter(({ order, reconstruction }) => order === 'second' || reconstruction !== 'none')
  .map(({ axes, mach, gamma, viscosity, forced, tracers, ...scheme }) => {
    const boundary = axes.map(([, kind]) => (kind === 'no-slip' && !viscosity ? 'wall' : kind));
    const force = forced ? axes.map((_, axis) => `0.5*${wave(axis + 5)}*cos(t)`) : undefined;
    return {
      ...roughCase(
        axes.map(([n]) => n),
        boundary,
        mach,
        scheme,
        gamma,
      ),
      viscosity,
      force,
      tracers,
    };
  });

const mapValues = (entries, change) =>
  entries && Object.fromEntries(Object.entries(entries).map(([name, value]) => [name, change(value)]));

/** A case of `roughCase`'s kind, with its lengths, speeds, densities and tracers multiplied by these factors. */
export function inOtherUnits(definition, { length, speed, density, tracer }) {
  const { mach, gamma, referenceDensity, grid, initial, viscosity, force, tracers, time } = definition;
  const moved = (text) =>
    String(text)
      .replace(/\b[xyz]\b/g, `($&/${length})`)
      .replace(/\bt\b/g, `(t*${speed / length})`);
  const times = (factor) => (text) => `${factor}*(${moved(text)})`;
  const flow = (keys) => ({
    ...keys,
    densityDeviation: keys.densityDeviation && times(density ** (2 - gamma) * speed ** 2)(keys.densityDeviation),
    velocity: keys.velocity?.map(times(speed)),
    ...(keys.tracers && { tracers: mapValues(keys.tracers, times(tracer)) }),
  });
  return {
    ...definition,
    mach: (mach * density ** ((gamma - 1) / 2)) / speed,
    referenceDensity: referenceDensity * density,
    grid: { ...grid, upper: grid.upper.map((upper) => upper * length) },
    initial: flow(initial),
    viscosity: viscosity * length * speed,
    force: force?.map(times(speed ** 2 / length)),
    tracers: mapValues(tracers, times(tracer)),
    sides: mapValues(definition.sides, flow),
    bodies: mapValues(definition.bodies, ({ distance, velocity }) => ({
      distance,
      scale: length,
      velocity: velocity?.map(times(speed)),
    })),
    probes: mapValues(definition.probes, (position) => position.map((x) => x * length)),
    average: definition.average && { from: (definition.average.from * length) / speed },
    time: { end: (time.end * length) / speed },
  };
}
