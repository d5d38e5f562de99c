import { expect, test } from 'vitest';
import { cpuBackend } from '../src/cpu/backend';
import { BackendSimulation } from '../src/simulation';
import { tunnel } from './open-cases';

const create = (more) => BackendSimulation.create(tunnel([20, 10], [2, 1], more), cpuBackend());
const inflow = (velocity, more) => ({ type: 'inflow', velocity, ...more });
const body = (distance, more) => ({ bodies: { post: { distance, ...more } } });

test.each([
  [{ sides: { xLower: inflow([1, 0]) } }, 'the inflows must balance.* 1 enters .* 0 leaves'],
  [{ sides: { xLower: inflow([1, 0]), xUpper: inflow(['1 + (t > 0.5)', 0]) } }, 'must balance.* at t = 0.5'],
  [{ sides: { xLower: { type: 'inflow' } } }, 'sides.xLower is an inflow, and needs a velocity'],
  [{ sides: { xLower: inflow([1, 0, 0]) } }, 'sides.xLower.velocity needs one entry an axis'],
  [{ sides: { xLower: inflow(['1/(y > 0.5)', 0]), xUpper: 'outflow' } }, 'sides.xLower.velocity'],
  [{ sides: { xLower: inflow([1, 0], { tracers: { ink: 1 } }) } }, '"ink", which is not among'],
  [{ sides: { xUpper: { type: 'outflow', velocity: [1, 0] } } }, 'velocity does not apply to the type outflow'],
  [{ sides: { xUpper: { type: 'outflow', density: 2 } } }, 'at mach = 0 the density is 1 everywhere'],
  [{ sides: { xUpper: 'outflwo' } }, 'outflow'],
  [{ sides: { zUpper: 'outflow' } }, 'the grid has no z axis'],
  [{ sides: { yUpper: 'no-slip' } }, 'needs a viscosity'],
  [body('box(0.9, -1, 1.1, 2)'), 'A body blocks the channel.* sides.xLower in cell'],
  [body('abs(x - 1 + 0.3*y) - 0.001'), 'A body blocks the channel'],
  [{ ...body('box(0.9, -1, 1.1, 2)'), mach: 0.3 }, 'A body blocks the channel'],
  [body('x - 0.3'), 'covers all of sides.xLower'],
  [body('circle(1, 0.5, 9)'), 'The body post covers the whole grid'],
  [body('circle(1, 0.5)'), 'x, y, radius'],
  [body('circle(t, 0.5, 0.2)'), 'bodies.post.motion'],
  [body('sqrt(x - 1)'), 'is NaN in'],
  [body(undefined, { file: 'post.stl' }), 'Read the case with loadCase'],
  [{ ...body('circle(1, 0.5, 0.3)', { velocity: [1, 0] }), viscosity: 0.1 }, 'must lie along the surface'],
  [{ ...body('circle(1, 0.5, 0.3)'), probes: { p: [0.72, 0.5] } }, 'probes.p is inside the body post'],
  [{ probes: { p: [2.5, 0.5] } }, 'probes.p is outside the domain'],
  [{ scheme: { grid: 'collocated' } }, 'for a plain box, and this case has an open side'],
])('%j is refused with its cause', (more, message) =>
  expect(create(more).then(({ warnings }) => warnings)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  }),
);

test.each([
  [body('circle(5, 0.5, 0.2)'), ['The body post misses the grid']],
  [body('box(0.99, 0.2, 1.01, 0.8)'), ['blockage of post is 60%']],
  [body('min(circle(0.5, 0.5, 0.2), box(0.5, 0.49, 1.5, 0.51))'), ['blockage of post is 40%']],
  [{ ...body('circle(1, 0.5, 0.3)'), probes: { onIt: [0.7, 0.5] } }, ['blockage of post is 60%']],
  [{ sides: { xLower: inflow(['6*y*(1 - y)', 0]), xUpper: inflow([1, 0]) } }, []],
])('%j runs, with the warnings %j', async (more, warnings) => {
  const simulation = await create(more);
  expect(simulation.warnings).toEqual(warnings.map((text) => expect.stringContaining(text)));
  expect((await simulation.step(2)).steps).toBe(2);
});

test.each([
  [{}, true, []],
  [{ mach: 0.1, scheme: { preset: 'fast', tableau: 'cn222' } }, true, ['scheme.preset, scheme.tableau do not apply']],
  [{ scheme: { preset: 'fast' } }, true, []],
  [{ sides: {} }, false, []],
  [{ sides: {}, scheme: { pressureTolerance: 1e-3 } }, false, ['scheme.pressureTolerance does not apply']],
  [{ sides: {}, scheme: { grid: 'staggered' } }, true, []],
])('%j is staggered: %s, with the notes %j', async (more, isStaggered, notes) => {
  const simulation = await create(more);
  expect([simulation.problem.isStaggered, simulation.notes]).toEqual([
    isStaggered,
    notes.map((text) => expect.stringContaining(text)),
  ]);
});

test('a case may still give the name of a shape to one of its own values', async () => {
  const simulation = await create({ let: { box: 0.2, circle: '2*box' }, ...body('circle(1, circle, box)') });
  expect((await simulation.readFields()).solid[20 * 4 + 10]).toBe(1);
});
