import fc from 'fast-check';
import { expect } from 'vitest';
import { cpuBackend } from '../src/cpu/backend';
import { roughCase, wave } from './rough-cases';
import { joined, largest, relativeError, solve } from './support';

/** A uniform stream through a box with slip walls. */
export function tunnel(cells, upper, more = {}) {
  const stream = cells.map((_, axis) => (axis === 0 ? 1 : 0));
  return {
    mach: 0,
    gamma: 1.4,
    grid: { cells, upper, boundary: 'wall' },
    sides: { xLower: { type: 'inflow', velocity: stream }, xUpper: 'outflow' },
    initial: { density: 1, velocity: stream },
    time: { end: 1 },
    ...more,
  };
}

export const total = (values) => values.reduce((sum, value) => sum + value, 0);
export const volumeOf = ({ cells, lower, upper }) =>
  cells.reduce((product, n, axis) => (product * (upper[axis] - lower[axis])) / n, 1);

/** The sum of a field over the fluid, in whole cells. */
export const heldIn = ({ fluidFraction }, field) =>
  total(field.map((value, cell) => value * (fluidFraction?.[cell] ?? 1)));

/** The x axis of each, and how the first of the other axes ends. All but `shut` let a stream through. */
const ENDS = {
  shut: () => ({}),
  through: (inflow) => ({ xLower: inflow(1), xUpper: { type: 'outflow', densityDeviation: '0.1' } }),
  backwards: (inflow) => ({ xLower: { type: 'outflow', absorb: true }, xUpper: inflow(-1) }),
  pushed: (inflow) => ({
    xLower: { type: 'outflow', densityDeviation: '0.2', tracers: inflow(1).tracers },
    xUpper: { type: 'outflow' },
  }),
};

const BODIES = {
  none: () => undefined,
  ball: (dimensions) => ({ ball: { distance: `sphere(0.52, 0.61, ${dimensions > 2 ? 0.77 : 0}, 0.27)` } }),
  turning: (dimensions) => ({
    drum: { distance: 'circle(0.52, 0.61, 0.27)', velocity: ['0.61 - y', 'x - 0.52', 0].slice(0, dimensions) },
  }),
  plate: () => ({ plate: { distance: 'max(abs(x - 0.3 - 0.3*y) - 0.004, abs(y - 0.6) - 0.3)' } }),
  several: () => ({
    ring: { distance: 'abs(circle(0.45, 0.75, 0.24)) - 0.09' },
    ramp: { distance: 'y - 0.4*(x - 0.3)' },
  }),
};

/** Any grid, sides, bodies, gas and scheme, with probes and averages. Its solves are strict, so that two runs can be compared closely. */
export const anyOpenCase = fc
  .record({
    axes: fc.array(fc.tuple(fc.integer({ min: 8, max: 13 }), fc.constantFrom('periodic', 'wall', 'no-slip')), {
      minLength: 1,
      maxLength: 3,
    }),
    ends: fc.constantFrom(...Object.keys(ENDS)),
    body: fc.constantFrom(...Object.keys(BODIES)),
    openTop: fc.boolean(),
    mach: fc.constantFrom(0, 1e-6, 1e-2, 0.3, 1),
    gamma: fc.constantFrom(1, 1.4, 2),
    viscosity: fc.constantFrom(0, 0.02),
    forced: fc.boolean(),
    pulses: fc.boolean(),
    dyed: fc.boolean(),
    scheme: fc.constantFrom(
      {},
      { preset: 'fast' },
      { shocks: true },
      { preset: 'fast', shocks: true },
      { method: 'explicit' },
    ),
  })
  // Between walls in 1D an incompressible fluid cannot move, which leaves nothing to compare.
  .filter(({ axes, body, ends, mach }) => axes.length > 1 || (body === 'none' && (ends !== 'shut' || mach > 0.1)))
  .filter(
    ({ body, viscosity, scheme, mach }) => (body !== 'turning' || viscosity > 0) && (!scheme.method || mach > 0.1),
  )
  .map(({ axes, ends, body, openTop, mach, gamma, viscosity, forced, pulses, dyed, scheme }) => {
    const boundary = axes.map(([, kind]) => (kind === 'no-slip' && !viscosity ? 'wall' : kind));
    const inflow = (way) => ({
      type: 'inflow',
      velocity: axes.map((_, axis) =>
        axis ? `0.1*${wave(axis)}` : `${way}*(0.4 + 0.1*${wave(1)}${pulses ? ' + 0.1*t' : ''})`,
      ),
      tracers: dyed ? { dye: 'y > 0.5' } : undefined,
    });
    const cells = axes.map(([n]) => n);
    return {
      ...roughCase(cells, boundary, mach, { ...scheme, grid: 'staggered', pressureTolerance: 1e-7 }, gamma),
      sides: { ...ENDS[ends](inflow), ...(openTop && cells.length > 1 && { yUpper: { type: 'outflow' } }) },
      bodies: BODIES[body](cells.length),
      probes: { near: [0.83, 0.71, 0.9].slice(0, cells.length), corner: [0.02, 1.28, 0].slice(0, cells.length) },
      average: { from: 0 },
      viscosity,
      force: forced ? cells.map((_, axis) => `0.5*${wave(axis + 5)}`) : undefined,
      tracers: dyed ? { dye: wave(4) } : undefined,
      time: { end: 10 },
    };
  });

/** The columns of a history whose names end so, one after the other. */
export const columnsOf = (history, ending) =>
  joined(Object.keys(history).flatMap((name) => (ending.test(name) ? [history[name]] : [])));

/** What a run has found, by kind and in these units. */
export function findings(
  { fields, history, grid },
  { length, speed, density, tracer } = { length: 1, speed: 1, density: 1, tracer: 1 },
) {
  const pressure = density * speed ** 2;
  const inUnit = (unit, ...lists) => joined(lists).map((value) => value / unit);
  return {
    time: inUnit(length / speed, history.time),
    velocity: inUnit(speed, ...fields.velocity, ...fields.mean.velocity, columnsOf(history, /\.u\d$/)),
    dye: [
      1,
      ...inUnit(
        tracer,
        ...Object.values(fields.tracers),
        ...Object.values(fields.mean.tracers),
        columnsOf(history, /dye$/),
      ),
    ],
    pressure: inUnit(
      pressure,
      fields.pressureDeviation,
      fields.mean.pressureDeviation,
      columnsOf(history, /Deviation$/),
    ),
    force: [1, ...inUnit(pressure * length ** (grid.cells.length - 1), columnsOf(history, /force.$/))],
  };
}

/** The bounds are those of `compare`, times `share`. */
export function expectSameFindings(actual, expected, share = 1) {
  const bounds = { time: 5e-5, velocity: 5e-5, dye: 5e-5, pressure: 2e-3, force: 2e-3 };
  expect(largest(expected.velocity)).toBeGreaterThan(0);
  for (const [kind, bound] of Object.entries(bounds))
    expect(relativeError(actual[kind], expected[kind]), kind).toBeLessThan(share * bound);
}

/** Strictly, and then for longer at the default tolerance. There one back end may take a cycle more than the other. */
export async function expectOpenAgreement(strict, backend) {
  const usual = { ...strict, scheme: { ...strict.scheme, pressureTolerance: undefined } };
  for (const [definition, steps, share] of [
    [strict, 3, 1],
    [usual, 8, 20],
  ]) {
    const [actual, expected] = [await solve(definition, backend, steps), await solve(definition, cpuBackend(), steps)];
    expectSameFindings(findings(actual), findings(expected), share);
  }
}
