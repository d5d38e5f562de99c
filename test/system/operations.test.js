import { expect, test } from 'vitest';
import { OPERATIONS } from '../../src/expression/operations';
import { writeOperation } from '../../src/expression/wgsl';
import { describeDevice } from '../../src/gpu/device/adapter';
import { Queue } from '../../src/gpu/device/queue';
import { tuningFor } from '../../src/gpu/device/tuning';
import { Workspace } from '../../src/gpu/device/workspace';
import { openDawn } from '../../src/runtime/dawn';
import { deviceOf, useBackends } from '../support';

const backends = useBackends(openDawn);

const EDGES = [0, 0.5, 0.49999997, 1, 1 - 2 ** -20, 1 + 2 ** -20, 2, 2.5, 3, 0.4, 0.45, 1.45, Math.PI / 2, Math.PI];
const powers = (from, to, step) =>
  Array.from({ length: (to - from) / step + 1 }, (_, k) => 1.037 * 10 ** (from + k * step));
const signed = (sizes) => [NaN, ...sizes, ...sizes.map((size) => -size)].map(Math.fround);

function operandsOf(name, arity) {
  // Beyond these sizes an f32 cannot tell one turn, or one multiple, from the next.
  const [least, most] = ['sin', 'cos', 'tan'].includes(name) ? [-30, 4] : name === 'mod' ? [-2, 2] : [-30, 30];
  if (arity === 1) return signed([...EDGES, ...powers(least, most, 1), ...powers(-2, 2, 1 / 64)]).map((a) => [a, 0, 0]);
  const values = signed([...EDGES, ...powers(least, most, (most - least) / 12), ...powers(-1, 1, 1 / 4)]);
  return values.flatMap((a) => values.map((b) => [a, b, 7]));
}

let device;

async function evaluate(name, operands) {
  device ??= await deviceOf(backends.gpu);
  const [workspace, queue] = [new Workspace(device, {}), new Queue(device, tuningFor(describeDevice(device)))];
  const [given, found, staging] = [
    workspace.upload('given', new Float32Array(operands.flat()).buffer),
    workspace.allocate('found', 4 * operands.length),
    workspace.allocate('staging', 4 * operands.length, GPUBufferUsage.MAP_READ),
  ];
  const probe = `// #include common/operations
    @group(0) @binding(0) var<storage, read> given: array<f32>;
    @group(0) @binding(1) var<storage, read_write> found: array<f32>;
    @compute @workgroup_size(64) fn main(@builtin(local_invocation_index) first: u32) {
      for (var i = first; i < arrayLength(&found); i += 64u) {
        found[i] = ${writeOperation(name, ['given[3 * i]', 'given[3 * i + 1]', 'given[3 * i + 2]'])};
      }
    }`;
  await queue.submit([
    workspace.dispatch({
      shader: 'generated/probe',
      generated: { probe },
      invocations: 64,
      bindings: { given, found },
    }),
  ]);
  const values = new Float32Array(await queue.readBack(staging, [{ buffer: found }]));
  workspace.dispose();
  return values;
}

/** What a few roundings of the first operand would change. Near a jump that is all of it, so those that have jumps get none. */
function conditionOf(name, apply, [a, b, c]) {
  if (name === 'mod') return 2e-7 * Math.abs(a);
  if (name === 'pow') return 2e-7 * Math.abs(apply(a, b) * Math.log(Math.abs(apply(a, b))));
  const isSteep = ['sin', 'cos', 'tan', 'exp', 'expm1', 'sinh', 'cosh'].includes(name);
  return isSteep ? Math.abs(apply(a * (1 + 2e-7), b, c) - apply(a, b, c)) : 0;
}

test.each([...OPERATIONS])(
  '%s in WGSL has its value in f64, to six digits, and is no number where that is none',
  async (name, { arity, apply }) => {
    const operands = operandsOf(name, arity);
    const found = await evaluate(name, operands);
    const faults = operands.flatMap((given, i) => {
      const [expected, value] = [apply(...given), found[i]];
      // A GPU need not keep the sign of a zero, which decides that of the infinity.
      if (given.includes(0) && Math.abs(expected) === Infinity && Math.abs(value) === Infinity) return [];
      if (Math.abs(expected) > 1e38 && Math.sign(expected) * value > 1e37) return [];
      const miss = Math.abs(value - expected);
      const error = name === 'mod' ? Math.min(miss, Math.abs(Math.abs(given[1]) - miss)) : miss;
      const allowed = 1e-6 * Math.abs(expected) + (conditionOf(name, apply, given) || 0) + 2e-38;
      const isRight = Number.isNaN(expected) ? Number.isNaN(value) : error <= allowed;
      return isRight ? [] : [`${name}(${given.slice(0, arity)}) is ${value}, not ${expected}`];
    });
    expect(faults.slice(0, 5)).toEqual([]);
  },
);
