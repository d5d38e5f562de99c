import { expect, test } from 'vitest';
import { errorTable } from '../../src/analysis/norms';
import { centres } from '../../src/model/grid';
import { openDawn } from '../../src/runtime/dawn';
import { largest, relativeError, solve, useBackends } from '../support';

const backends = useBackends(openDawn);

const water = { equations: 'shallow-water', gravity: 9.81 };
const valley = {
  lower: [0, 0],
  upper: [200, 80],
  boundary: 'wall',
  focus: { lower: [80, 25], upper: [110, 45], spacing: 4, growth: 1.2 },
};

const flood = {
  ...water,
  grid: valley,
  bed: '0.005*(200 - x) + 0.0008*(y - 35)^2',
  manning: 0.03,
  rain: 2e-5,
  springs: { leak: { at: [20, 70], discharge: 0.5 } },
  culverts: { pipe: { from: [30, 35], to: [150, 60], area: 0.3 } },
  tracers: { silt: 0 },
  // prettier-ignore
  sections: { ford: [[5, 0], [40, 80]] },
  initial: { depth: 0 },
  sides: {
    xLower: { type: 'inflow', discharge: 6, between: [10, 60], tracers: { silt: 1 } },
    xUpper: { type: 'outflow', free: true },
  },
  time: { end: 240 },
};

test('a lake with an island stays at rest', async () => {
  const bed = '3*exp(-((x - 110)^2 + (y - 45)^2)/500)';
  const lake = { ...water, grid: valley, bed, initial: { surface: 'max(bed, 2)' }, time: { end: 10, maxStep: 2 } };
  const { fields, initial } = await solve(lake, backends.cpu);
  expect(fields.depth).toContain(0);
  expect(largest(fields.velocity.map(largest))).toBeLessThan(1e-11);
  expect(relativeError(fields.depth, initial.depth)).toBeLessThan(1e-11);
});

test('a flood has the volume of its inflow, its rain and its spring', async () => {
  const { volume } = (await solve(flood, backends.gpu)).fields;
  expect(volume.in / (240 * (6 + 0.5 + 2e-5 * 200 * 80))).toBeCloseTo(1, 4);
  expect(volume.out).toBeGreaterThan(10);
  expect(Math.abs(volume.final + volume.out - volume.in) / volume.in).toBeLessThan(2e-4);
});

test('a river has its normal depth, and a slanted section its discharge', async () => {
  const [slope, manning, flow] = [0.002, 0.03, 1];
  const depth = ((flow * manning) / Math.sqrt(slope)) ** 0.6;
  const river = {
    ...water,
    grid: valley,
    bed: `${slope}*(200 - x)`,
    manning,
    initial: { depth, velocity: [flow / depth, 0] },
    sides: { xLower: { type: 'inflow', discharge: 80 * flow }, xUpper: { type: 'outflow', free: true } },
    // prettier-ignore
    sections: { ford: [[20, 0], [170, 80]] },
    time: { end: 120 },
  };
  const { fields, history } = await solve(river, backends.cpu);
  expect(largest(fields.depth.map((own) => own / depth - 1))).toBeLessThan(5e-3);
  expect(history['ford.discharge'].at(-1) / 80).toBeCloseTo(1, 2);
});

test("a dam break follows Ritter's solution out of the focus", async () => {
  const wave = 'min(2, max(-1, x/(t*sqrt(9.81))))';
  const dam = {
    ...water,
    grid: {
      lower: [-20],
      upper: [30],
      boundary: ['wall'],
      focus: { lower: [-2], upper: [2], spacing: 0.1, growth: 1.03 },
    },
    initial: { depth: 'x < 0 ? 1 : 0' },
    exact: { depth: `t > 0 ? (2 - ${wave})^2/9 : x < 0` },
    time: { end: 3 },
  };
  const { fields, exact, grid } = await solve(dam, backends.cpu);
  expect(errorTable(fields, exact, grid).l1.surface).toBeLessThan(2e-3);
  expect(fields.volume.final / fields.volume.initial).toBeCloseTo(1, 5);
});

test("a bore keeps Stoker's height and speed in growing cells", async () => {
  const focus = { lower: [-1], upper: [1], spacing: 0.05, growth: 1.02 };
  const grid = { lower: [-30], upper: [30], boundary: ['wall'], focus };
  const result = await solve({ ...water, grid, initial: { depth: 'x < 0 ? 1 : 0.1' }, time: { end: 6 } }, backends.cpu);
  const [{ depth }, places] = [result.fields, centres(result.grid, 0)];
  expect(depth[places.findIndex((x) => x > 10)] / 0.39617).toBeCloseTo(1, 2);
  expect(Math.abs(places[depth.findIndex((own) => own < 0.25)] - 6 * 3.1051)).toBeLessThan(0.4);
});

test('the back ends agree on a flood', async () => {
  const short = { ...flood, time: { end: 60, step: 1 } };
  const [cpu, gpu] = [await solve(short, backends.cpu), await solve(short, backends.gpu)];
  expect(relativeError(gpu.fields.depth, cpu.fields.depth)).toBeLessThan(2e-3);
  for (const name of ['pipe.discharge', 'ford.discharge']) {
    expect(largest(cpu.history[name])).toBeGreaterThan(0.05);
    expect(relativeError(gpu.history[name], cpu.history[name])).toBeLessThan(2e-3);
  }
});
