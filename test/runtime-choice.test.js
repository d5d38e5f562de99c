import { afterEach, expect, test, vi } from 'vitest';
import { RunError } from '../src/common/errors';
import { holds, openRuntime } from '../src/runtime/choice';
import { problemOn } from './support';

function adapter(name, software, bytes) {
  const ofWorkgroups = {
    maxComputeInvocationsPerWorkgroup: 256,
    maxComputeWorkgroupSizeX: 256,
    maxComputeWorkgroupStorageSize: 2 ** 15,
  };
  return { name, software, limits: { maxBufferSize: bytes, maxStorageBufferBindingSize: bytes, ...ofWorkgroups } };
}

const [gpu, smallGpu] = [adapter('GPU', false, 2 ** 26), adapter('small GPU', false, 2 ** 20)];
const [llvmpipe, swiftShader] = [adapter('llvmpipe', true, 2 ** 20), adapter('SwiftShader', true, 2 ** 26)];
const bare = { chrome: swiftShader };
const withMesa = { ...bare, node: llvmpipe, hasMesa: true };
const desktop = { ...withMesa, mayHaveGpu: true, browser: 'installed' };

afterEach(() => vi.restoreAllMocks());

/** On a machine whose `chrome` and `node` give these adapters. Only the runtime that is chosen may stay open. */
async function choose(machine, cells = 32) {
  const [started, running, said] = [[], new Set(), vi.spyOn(console, 'error').mockImplementation(() => {})];
  const open = async (name) => {
    started.push(name);
    if (!machine[name]) throw new RunError(`no ${name}`);
    running.add(name);
    return { name, adapter: machine[name], close: async () => void running.delete(name) };
  };
  const runtime = await openRuntime(undefined, [problemOn({ cells: [cells, cells] })], { ...machine, open });
  expect([...running]).toEqual([runtime.name]);
  return [runtime.adapter, started.join(' '), said.mock.calls.join('\n')];
}

test.each([
  ['Mesa', withMesa, llvmpipe, 'node', /^$/],
  ['nothing', bare, swiftShader, 'chrome', /^note: .*apt install .*libgl1-mesa-dri$/],
  ['Mesa but no Dawn', { ...bare, hasMesa: true }, swiftShader, 'node chrome', /^note: .*no node$/],
  ['Mesa in a strange place, and no browser', { node: llvmpipe }, llvmpipe, 'chrome node', /^no chrome\nUsing/],
  ['CHROME_PATH', { ...withMesa, browser: 'named' }, swiftShader, 'chrome', /^note: CHROME_PATH.*--runtime node/],
  ['a GPU in Chrome', { ...desktop, chrome: gpu }, gpu, 'chrome', /^$/],
  ['a GPU only in Dawn', { ...desktop, node: gpu }, gpu, 'chrome node', /^$/],
  ['a GPU only in Dawn, and CHROME_PATH', { ...desktop, node: gpu, browser: 'named' }, gpu, 'chrome node', /^$/],
  ['a GPU and no browser', { ...desktop, node: gpu, browser: undefined }, gpu, 'node', /^$/],
  ['a GPU only in the embedded browser', { ...desktop, chrome: gpu, browser: undefined }, gpu, 'node chrome', /^$/],
  ['a display that cannot compute', desktop, llvmpipe, 'chrome node', /^$/],
])('a machine with %s takes its fastest adapter, and starts no more than it must', async (_, machine, ...expected) =>
  expect(await choose(machine)).toEqual(expected.with(2, expect.stringMatching(expected[2]))),
);

test('a grid that is too big for llvmpipe goes to SwiftShader', async () =>
  expect(await choose(withMesa, 512)).toEqual([swiftShader, 'node chrome', expect.stringMatching(/too big for llvm/)]));

test('buffers of 128 MiB, as llvmpipe and the least of GPUs have, hold a body on 2048²', () => {
  const problem = problemOn(
    { cells: [2048, 2048], boundary: 'wall' },
    { bodies: { disc: { distance: 'circle(0.5, 0.5, 0.1)' } } },
  );
  expect([2 ** 27, 2 ** 26].map((bytes) => holds(adapter('GPU', false, bytes), [problem]))).toEqual([true, false]);
});

test('a grid that is too big for both is left to the larger to refuse', async () =>
  expect(await choose(withMesa, 8192)).toEqual([swiftShader, 'node chrome', '']));

test('a grid that is too big for a GPU goes to no software adapter', async () =>
  expect((await choose({ ...desktop, node: smallGpu }, 512))[0]).toBe(smallGpu));

test('where neither runtime works, both say why', () =>
  expect(choose({})).rejects.toThrow(/no chrome\n.*no node\n.*--backend cpu/));
