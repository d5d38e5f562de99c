import { describe, expect, test } from 'vitest';
import { resolveCase } from '../../src/case/case';
import { openDawn } from '../../src/runtime/dawn';
import { BackendSimulation, prepareToGoOn } from '../../src/simulation';
import { tunnel } from '../open-cases';
import { inOtherUnits, roughCase } from '../rough-cases';
import { joined, largest, relativeError, solve, useBackends } from '../support';
import { lake } from '../terrain-cases';

const backends = useBackends(openDawn);

const POST = { post: { distance: 'circle(0.6, 0.5, 0.2)' } };
const BOX = { ...roughCase([21, 18], ['periodic', 'wall'], 0.1), viscosity: 0, tracers: { a: 'x', b: 'y' } };

async function touched(definition, backend, splats, before, after) {
  const simulation = await BackendSimulation.create(definition, backend);
  await simulation.step(before);
  await simulation.touch(splats);
  await simulation.step(after);
  const found = { ...(await simulation.readFields()), ...(await simulation.diagnose()) };
  await simulation.dispose();
  return found;
}

describe('a splat', () => {
  test.each([2, 3])('in %i dimensions gives its push at its centre, and next to no divergence', async (dimensions) => {
    const each = (value) => Array(dimensions).fill(value);
    const rest = { ...roughCase(each(41), 'periodic', 0.1), grid: { cells: each(41) } };
    const splat = { centre: each(0.5), radius: 0.12, push: [0.3, -0.2, 0.1].slice(0, dimensions) };
    const initial = { density: 1.3, velocity: each(0) };
    const { velocity, divergence } = await touched({ ...rest, initial }, backends.cpu, [splat], 0, 0);
    expect(velocity.map((part) => part[part.length >> 1])).toEqual(splat.push.map((part) => expect.closeTo(part, 9)));
    // The weight alone, without its return flow, would have this root mean square.
    const plain =
      (Math.hypot(...splat.push) / splat.radius) * (splat.radius * Math.sqrt(Math.PI / 2)) ** (dimensions / 2);
    expect(divergence).toBeLessThan(0.05 * plain);
  });

  test.each([
    ['in SI units', inOtherUnits(BOX, { length: 300, speed: 20, density: 1000, tracer: 35 }), 300, 20],
    [
      'over a body',
      tunnel([24, 12], [2, 1], { bodies: POST, tracers: BOX.tracers, scheme: { pressureTolerance: 1e-6 } }),
      1,
      1,
    ],
  ])(
    'does the same on the GPU as on the CPU, %s, and the next steps allow for it',
    async (_, definition, length, speed) => {
      const splats = [
        { centre: [0.6 * length, 0.7 * length], radius: 0.2 * length, push: [-2 * speed, speed] },
        { centre: [0.2 * length, 0.3 * length], radius: 0.2 * length, push: [0, 0], tracer: 1 },
      ];
      const [gpu, cpu] = [
        await touched(definition, backends.gpu, splats, 3, 2),
        await touched(definition, backends.cpu, splats, 3, 2),
      ];
      expect(gpu.time / cpu.time).toBeCloseTo(1, 4);
      expect(relativeError(joined(gpu.velocity), joined(cpu.velocity))).toBeLessThan(5e-5);
      expect(relativeError(gpu.tracers.b, cpu.tracers.b)).toBeLessThan(5e-5);
      const { fields: untouched } = await solve(definition, backends.cpu, 5);
      expect(cpu.time).toBeLessThan(0.95 * untouched.time);
      expect(relativeError(cpu.tracers.b, untouched.tracers.b)).toBeGreaterThan(0.3);
    },
  );
});

describe.each(['cpu', 'gpu'])('on the %s a flow goes on', (name) => {
  async function goOn(fields, changed) {
    const definition = resolveCase(changed);
    const simulation = await BackendSimulation.start(prepareToGoOn(fields, definition, definition), backends[name]);
    const start = await simulation.readFields();
    await simulation.run();
    const end = await simulation.readFields();
    await simulation.dispose();
    return { start, end };
  }

  test('under its own case as if nothing had happened, with its force on time', async () => {
    const until = (end) => ({ ...BOX, force: ['cos(20*t)', 0], time: { end, step: 0.005 } });
    const { end } = await goOn((await solve(until(0.05), backends[name])).fields, until(0.1));
    const { fields } = await solve(until(0.1), backends[name]);
    expect(relativeError(joined(end.velocity), joined(fields.velocity))).toBeLessThan(5e-5);
    expect(relativeError(end.tracers.a, fields.tracers.a)).toBeLessThan(5e-5);
  });

  test('at another Mach number, with its velocity and its pressure', async () => {
    const { fields } = await solve({ ...BOX, time: { end: 0.05 } }, backends[name]);
    const { start } = await goOn(fields, { ...BOX, mach: 0.02, time: { end: 0.06 } });
    expect(start.time).toBeCloseTo(0.05, 12);
    expect(relativeError(joined(start.velocity), joined(fields.velocity))).toBeLessThan(1e-6);
    expect(relativeError(start.pressureDeviation, fields.pressureDeviation)).toBeLessThan(1e-5);
  });

  test('without its body, as the same stream', async () => {
    const { fields } = await solve(tunnel([24, 12], [2, 1], { bodies: POST, time: { end: 0.3 } }), backends[name]);
    const { end } = await goOn(fields, tunnel([24, 12], [2, 1], { time: { end: 8 } }));
    expect(largest(end.velocity[0].map((u) => u - 1))).toBeLessThan(0.01);
  });

  test('at rest in a lake whose gravity changes', async () => {
    const { fields } = await solve(lake(0), backends[name], 2);
    const { end } = await goOn(fields, lake(0, { gravity: 3, time: { end: 2 * fields.time } }));
    expect(largest(joined(end.velocity))).toBeLessThan(1e-6);
    expect(relativeError(end.depth, fields.depth)).toBeLessThan(1e-6);
  });
});
