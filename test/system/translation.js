import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { launchChrome } from '../../src/runtime/chrome/launch';
import { servePage } from '../../src/runtime/chrome/page-server';

const DUMP = '/* Dumped SPIRV disassembly */';

/** The SPIR-V that Chrome's compiler, Tint, makes of each kernel, as text. */
export async function spirvOf(kernels) {
  const server = await servePage();
  const browser = await launchChrome(async (launched) => launched, [['--enable-dawn-features=dump_shaders']]);
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    const texts = [];
    for (const { code, entryPoint } of kernels) {
      const dumped = new Promise((resolve) =>
        page.on('console', (message) => message.text().includes(DUMP) && resolve(message.text().split(DUMP)[1])),
      );
      await page.evaluate(compile, code, entryPoint);
      texts.push(await dumped);
      page.removeAllListeners('console');
    }
    return texts;
  } finally {
    server.close();
    await browser.close();
  }
}

async function compile(code, entryPoint) {
  globalThis.device ??= await (await navigator.gpu.requestAdapter()).requestDevice();
  const { device } = globalThis;
  await device.createComputePipelineAsync({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }), entryPoint },
  });
}

/** By SPIRV-Cross, which throws for what either language cannot say. */
export async function hlslAndMslOf(spirv, cwd) {
  const run = async (program, ...args) =>
    (await promisify(execFile)(program, args, { cwd, maxBuffer: 2 ** 26 })).stdout;
  writeFileSync(join(cwd, 'kernel.spvasm'), spirv);
  await run('spirv-as', '--target-env', 'vulkan1.2', 'kernel.spvasm', '-o', 'kernel.spv');
  return {
    hlsl: await run('spirv-cross', 'kernel.spv', '--hlsl', '--shader-model', '51'),
    msl: await run('spirv-cross', 'kernel.spv', '--msl', '--msl-version', '20300'),
  };
}
