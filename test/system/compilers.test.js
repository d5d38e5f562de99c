import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';
import { resourcesOf } from '../../src/gpu/device/bindings';
import { structIn } from '../../src/gpu/device/struct';
import { openUnoptimised, pathOf, useBackends, useFolder } from '../support';
import { everyKernel } from './every-kernel';
import { hlslAndMslOf, spirvOf } from './translation';

const DENO = 'deno@2.9.6';

const backends = useBackends(openUnoptimised);
const cwd = useFolder();

let kernels;
beforeAll(async () => {
  kernels = await everyKernel(backends);
}, 480_000);

test('the kernels here take every shader and every entry point', () => {
  for (const file of readdirSync(pathOf('../shaders'), { recursive: true }).filter((name) => name.endsWith('.wgsl'))) {
    const text = readFileSync(pathOf(`../shaders/${file}`), 'utf8');
    const entries = kernels
      .filter(({ source }) => source.includes(text.split('\n')[0]))
      .map(({ entryPoint }) => entryPoint);
    expect(entries.length, file).toBeGreaterThan(0);
    for (const [, entry] of text.matchAll(/^@compute.*\nfn (\w+)/gm)) expect(entries, file).toContain(entry);
  }
});

test('the host reads their bindings and structs as a parser of all WGSL does', () => {
  const namesOf = (list) => list.map(({ binding, name }) => `${binding} ${name}`).sort();
  const layoutOf = ({ size, members }) => [size, members.map(({ name, offset }) => `${name} ${offset}`)];
  for (const { label, code, entryPoint } of kernels) {
    const { resources } = new WgslReflect(code).entry.compute.find(({ name }) => name === entryPoint);
    expect(namesOf(resourcesOf(code, entryPoint)), label).toEqual(namesOf(resources));
    for (const { type } of resources.filter(({ type }) => type.isStruct))
      expect(layoutOf(structIn(code, type.name))).toEqual(layoutOf(type));
  }
});

/** Through OpenGL: the Vulkan driver of Debian 12, lavapipe 22.3, writes past a block of memory as it compiles the kernel of the sides. */
async function faultsUnderNaga(file) {
  const deno = [DENO, 'run', '--allow-read', '--no-config', '--unstable-webgpu', pathOf('system/naga.js'), file];
  const mesa = { EGL_PLATFORM: 'surfaceless', MESA_SHADER_CACHE_DISABLE: 'true' };
  const env = { ...process.env, ...mesa, DENO_WEBGPU_BACKEND: 'gl' };
  const { stdout } = await promisify(execFile)('npx', ['--yes', ...deno], { cwd, env });
  return JSON.parse(stdout);
}

test('naga compiles them all', async () => {
  const code = '@compute @workgroup_size(1) fn main() { let x: u32 = 0.5; }';
  writeFileSync(join(cwd, 'kernels.json'), JSON.stringify([...kernels, { label: 'broken', code, entryPoint: 'main' }]));
  expect(await faultsUnderNaga('kernels.json')).toEqual([{ label: 'broken', message: expect.any(String) }]);
});

test('each translates to HLSL and to MSL', async () => {
  // Of each kernel the last variant, which is that of hardware if it has one.
  const chosen = [...new Map(kernels.map((kernel) => [kernel.label, kernel])).values()];
  for (const [i, spirv] of (await spirvOf(chosen)).entries()) {
    const { hlsl, msl } = await hlslAndMslOf(spirv, cwd);
    expect(hlsl, chosen[i].label).toMatch(/^\[numthreads\(/m);
    expect(msl, chosen[i].label).toMatch(/^kernel void /m);
  }
});
