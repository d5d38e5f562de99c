import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean, sum } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bodyResults } from '../src/analysis/body-results';
import { surfacesOf } from '../src/analysis/surface';
import { builtInCase } from '../src/case/built-in';
import { resolveCase } from '../src/case/case';
import { cpuBackend } from '../src/cpu/backend';
import { blobSource } from '../src/io/bytes';
import { checkpointStream, parseCheckpoint } from '../src/io/checkpoint';
import { BackendSimulation, prepare } from '../src/simulation';
import { jsonCommand, SEED, useFolder } from './support';

const cwd = useFolder();

const stream = (body, velocity = [1, 0], more = {}) => ({
  mach: 0,
  gamma: 1.4,
  grid: { cells: velocity.map(() => 24), lower: -2, upper: 2 },
  bodies: { body },
  initial: { density: 1.2, velocity },
  time: { end: 1 },
  ...more,
});
const ROD = { distance: 'circle(0, 0, 0.5)' };
const referenceOf = (input) => prepare(resolveCase(input)).references[0];
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

async function finish(input) {
  const simulation = await BackendSimulation.create(input, cpuBackend());
  await simulation.run();
  const { problem, references, history } = simulation;
  const surfaces = surfacesOf(problem, references, await simulation.readFields(), history);
  return { simulation, ...bodyResults(problem, references, history), points: surfaces[0].parts.flat() };
}

describe('the evident reference', () => {
  test('of a circle is its diameter and its centre, wherever it lies and the stream points', () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(between(-1, 1), between(-1, 1), between(0, 7), (x, y, angle) => {
        const direction = [Math.cos(angle), Math.sin(angle)];
        const found = referenceOf(stream({ ...ROD, translate: [x, y] }, direction));
        expect([found.length, ...found.point, ...found.stream.direction]).toEqual(near([1, x, y, ...direction], 3));
      }),
      { seed: SEED, numRuns: 8 },
    );
  });

  test('of a channel has the mean speed of its inflow', () => {
    const { length, stream: found } = referenceOf(builtInCase('channel-cylinder', { 'grid.cells': [110, 41] }));
    expect([length, found.speed, found.density]).toEqual(near([0.1, 0.2, 1], 3));
  });

  test('of a wing is its chord and its quarter chord', () => {
    const { length, point } = referenceOf(stream({ distance: 'naca(2412, -1, 0, 2, 30)' }));
    expect([length, ...point]).toEqual(near([2, Math.sqrt(3) / 4 - 1, -0.25], 2));
  });

  test('of two balls in a row is the frontal area of one', () => {
    const distance = 'min(sphere(-0.8, 0, 0, 0.5), sphere(0.8, 0, 0, 0.4))';
    const { length, area } = referenceOf(
      stream({ distance }, [1, 0, 0], { grid: { cells: [16, 16, 16], lower: -2, upper: 2 } }),
    );
    expect([length, area]).toEqual(near([1, Math.PI / 4], 2));
  });

  test.for([
    ['across the stream', 'box(0, -0.5, 0.01, 0.5)', [1, 0]],
    ['along the stream', 'box(-0.5, 0, 0.5, 0.01)', [1, 0]],
    ['across a stream in 3D', 'box(0, -0.5, -0.5, 0.02, 0.5, 0.5)', [1, 0, 0]],
    ['along a stream in 3D, and flat in z', 'box(-0.5, -0.5, 0, 0.5, 0.5, 0.02)', [1, 0, 0]],
  ])('of a plate that is thinner than a cell is its own area, %s', ([, distance, velocity]) => {
    const grid = { cells: velocity.map(() => 17), lower: -1.3, upper: 1.3 };
    for (const shift of [0, 0.03, 0.11]) {
      const { area } = referenceOf(
        stream({ distance, translate: velocity.map(() => shift) }, velocity, { grid, viscosity: 0.1 }),
      );
      expect(Math.abs(area - 1)).toBeLessThan(0.03);
    }
  });

  test('of a towed body is its motion through the fluid, with the true Mach number', () => {
    const towed = stream({ ...ROD, motion: { translate: ['-0.5*t', 0] } }, [0, 0], { mach: 0.2 });
    const { speed, direction, mach } = referenceOf(towed).stream;
    expect([speed, ...direction, mach]).toEqual(near([0.5, 1, 0, 0.1 / Math.sqrt(1.4 * 1.2 ** 0.4)], 5));
  });

  test('needs a stream, or a stated speed', () => {
    expect(referenceOf(stream(ROD, [0, 0])).stream).toBeUndefined();
    const reference = { speed: 3, length: 2, point: [1, 1] };
    expect(referenceOf(stream({ ...ROD, reference }, [0, 0]))).toMatchObject({
      area: 2,
      point: [1, 1],
      stream: { speed: 3 },
    });
  });
});

describe('a moment', () => {
  test('of still water on a bank is that of its whole pressure', async () => {
    const { forces, moments } = await finish({
      equations: 'shallow-water',
      gravity: 10,
      grid: { cells: [12, 8], upper: [6, 4], boundary: 'wall' },
      bodies: { bank: { distance: '4.3 - x', reference: { point: [5, 0] } } },
      initial: { depth: 2, velocity: [0, 0] },
      time: { end: 0.1 },
    });
    expect([...forces.bank, moments.bank]).toEqual(near([80, 0, -160], 2));
  });

  test('of Couette flow nears the exact torque, and so does the shear on its surface', async () => {
    const bodies = {
      body: { distance: 'circle(0, 0, 1)', velocity: ['-y', 'x'] },
      outer: { distance: '-circle(0, 0, 1.8)' },
    };
    const { moments, points } = await finish(stream({}, [0, 0], { bodies, viscosity: 0.5, time: { end: 1 } }));
    const torque = (4 * Math.PI * 0.6 * 1.8 ** 2) / (1.8 ** 2 - 1);
    const ofShear = sum(points, ({ position: [x, y], shear, area }) => area * (y * shear[0] - x * shear[1]));
    // There are six cells to the inner radius.
    for (const found of [-moments.body, moments.outer, ofShear])
      expect(Math.abs(found / torque - 1)).toBeLessThan(0.06);
  });
});

test('the surface of a cylinder in an ideal flow has Cp = 1 − 4 sin²θ, in order round it', async () => {
  const grid = {
    lower: [-12, -12],
    upper: [12, 12],
    focus: { lower: [-0.7, -0.7], upper: [0.7, 0.7], spacing: 0.05, growth: 1.5 },
  };
  const rod = { ...ROD, translate: [0.013, 0.021] };
  const { points } = await finish(stream(rod, [1, 0], { grid, project: true, time: { end: 0.04 } }));
  const angles = points.map(({ position: [x, y] }) => (Math.atan2(y - 0.021, x - 0.013) + 2 * Math.PI) % (2 * Math.PI));
  expect(angles).toEqual(angles.toSorted((a, b) => a - b));
  expect(sum(points, ({ area }) => area)).toBeCloseTo(Math.PI, 2);
  // Of a range of 4, with ten cells to the radius.
  expect(mean(points, ({ cp }, i) => Math.abs(cp - 1 + 4 * Math.sin(angles[i]) ** 2))).toBeLessThan(0.1);
});

describe('the surface of a cylinder that moves', () => {
  test('has the pressure ρ a · x of potential flow as it speeds up from rest', async () => {
    const focus = { lower: [-0.8, -0.8], upper: [0.8, 0.8], spacing: 0.05, growth: 1.4 };
    const grid = { lower: [-12, -12], upper: [12, 12], boundary: 'wall', focus };
    const rod = { ...ROD, motion: { translate: ['3*t^2/2', '4*t^2/2'] } };
    const { points } = await finish(stream(rod, [0, 0], { grid, time: { end: 0.02, step: 0.005 } }));
    const level = mean(points, ({ pressure }) => pressure);
    // Of a range of 6, with ten cells to the radius.
    expect(
      mean(points, ({ position: [x, y], pressure }) => Math.abs(pressure - level - 1.2 * (3 * x + 4 * y))),
    ).toBeLessThan(0.1);
  });

  test('has the shear of Couette flow as it spins in a ring', async () => {
    const bodies = { body: { ...ROD, motion: { rotate: 't*180/pi' } }, ring: { distance: '-circle(0, 0, 1)' } };
    const grid = { cells: [24, 24], lower: -1.1, upper: 1.1, boundary: 'wall' };
    const { points } = await finish(stream({}, [0, 0], { bodies, grid, viscosity: 0.5, time: { end: 0.5 } }));
    const shears = points.map(({ position: [x, y], shear }) => (y * shear[0] - x * shear[1]) / 0.5);
    const exact = (2 * 0.6) / (1 - 0.5 ** 2);
    expect(mean(shears, (shear) => Math.abs(shear / exact - 1))).toBeLessThan(0.06);
  });
});

describe('a slow flow past an ellipse', () => {
  const tunnel = (more) =>
    stream({ distance: 'sqrt(x^2 + 2*y^2) - 0.6', rotate: -20 }, [1, 0], {
      viscosity: 0.3,
      grid: { cells: [18, 18], lower: -1.5, upper: 1.5, boundary: 'wall' },
      sides: { xLower: { type: 'inflow', velocity: [1, 0] }, xUpper: 'outflow' },
      time: { end: 100, until: 'steady' },
      ...more,
    });

  test('stops when steady, and at the same step if it is resumed', async () => {
    const coarse = tunnel({ grid: { cells: [10, 10], lower: -1.5, upper: 1.5, boundary: 'wall' } });
    const { simulation } = await finish(coarse);
    expect([simulation.settled, simulation.progress.time < 30]).toEqual(['steady', true]);
    const first = await BackendSimulation.create(coarse, cpuBackend());
    await first.step(37);
    const file = await new Response(checkpointStream(await first.checkpoint())).blob();
    const second = await BackendSimulation.resume(await parseCheckpoint(blobSource(file), 'file'), cpuBackend());
    await second.run();
    expect(second.readHistory()).toEqual(simulation.readHistory());
  });

  test('has a surface that sums to the parts of its drag', async () => {
    const grid = { cells: [30, 30], lower: -1.25, upper: 1.25, boundary: 'wall' };
    const { points, coefficients, coefficientParts, references } = await finish(
      tunnel({ grid, viscosity: 0.1, time: { end: 0.4 } }),
    );
    const [{ drag }, { length }] = [coefficients.body, references.body];
    const byPressure = sum(points, ({ cp, normal, area }) => -cp * normal[0] * area) / length;
    const byFriction = sum(points, ({ shear, area }) => shear[0] * area) / (0.6 * length);
    expect(Math.abs(byPressure - coefficientParts.body.pressure.drag) / drag).toBeLessThan(0.05);
    expect(Math.abs(byFriction - coefficientParts.body.friction.drag) / drag).toBeLessThan(0.05);
  });

  test('has a polar, whose lift changes its sign with the angle', async () => {
    writeFileSync(join(cwd, 'ellipse.json'), JSON.stringify(tunnel({ time: { end: 0.5 } })));
    const { members, files } = await jsonCommand(
      'sweep ellipse.json --vary bodies.body.rotate=-20,20 --backend cpu',
      cwd,
    );
    const [up, down] = members.map(({ summary }) => summary.coefficients.body);
    expect(up.lift).toBeGreaterThan(0);
    expect([down.drag / up.drag, down.lift / up.lift]).toEqual(near([1, -1], 1));
    expect(files.at(-1)).toMatch(/polar\.png$/);
    expect(readFileSync(join(cwd, files[0]), 'utf8')).toContain('body.Cd,body.Cl,body.Cm');
  });

  test('is warned of if its reference turns with it along a polar', async () => {
    writeFileSync(join(cwd, 'turning.json'), JSON.stringify(tunnel({ time: { end: 0.05 } })));
    const warningsOf = async (more) =>
      (await jsonCommand(`sweep turning.json --vary bodies.body.rotate=0,90 --backend cpu ${more}`, cwd)).warnings;
    expect(await warningsOf('--out free')).toEqual([
      expect.stringMatching(/area of body changes .* from 0.849 to 1.2,/),
    ]);
    expect(await warningsOf('--out held --set bodies.body.reference.length=1')).toEqual([]);
  });

  test('has forces with error bars from three grids, with a focus too', async () => {
    const grid = {
      lower: [-3, -3],
      upper: [3, 3],
      focus: { lower: [-1, -1], upper: [1, 1], spacing: 0.15, growth: 1.2 },
      boundary: 'wall',
    };
    writeFileSync(join(cwd, 'focus.json'), JSON.stringify(tunnel({ grid, time: { end: 1 } })));
    const [{ cells, loads }] = (await jsonCommand('converge focus.json --backend cpu', cwd)).forces;
    expect(cells.map(([n]) => n / cells[2][0])).toEqual(near([1 / 2.25, 1 / 1.5, 1], 0.7));
    expect(Math.abs(loads.drag.value - loads.drag.values[2])).toBeLessThan(loads.drag.uncertainty);
    expect(loads.drag.value / loads.forceX.value).toBeCloseTo(1 / (0.6 * referenceOf(tunnel({ grid })).length), 1);
  });
});

test('until steady needs something to judge', () =>
  expect(() => resolveCase(stream(ROD, [1, 0], { bodies: {}, time: { end: 1, until: 'steady' } }))).toThrow('neither'));

test.each([
  ['nothing', 0.01, 21, []],
  ['blockage', 0.01, 10, [/blockage of body is 10%/]],
  ['a thin layer', 0.001, 21, [/boundary layer on body is under-resolved.* Re = 1000 /]],
])('a cylinder with 16 cells across it is warned of %s', (_, viscosity, width, expected) => {
  const focus = { lower: [-1, -1], upper: [1, 1], spacing: 1 / 16, growth: 1.3 };
  const grid = { lower: [-5, -width / 2], upper: [5, width / 2], focus };
  const { warnings } = prepare(resolveCase(stream(ROD, [1, 0], { grid, viscosity })));
  expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});
