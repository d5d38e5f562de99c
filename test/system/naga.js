// Runs in Deno, whose WebGPU has Firefox's shader compiler, naga. Prints what it finds wrong with the kernels of a file.
import { readFileSync } from 'node:fs';
import process from 'node:process';

const device = await (await navigator.gpu.requestAdapter()).requestDevice();
const faults = [];
for (const { label, code, entryPoint } of JSON.parse(readFileSync(process.argv[2], 'utf8'))) {
  device.pushErrorScope('validation');
  const module = device.createShaderModule({ code });
  device.createComputePipeline({ layout: 'auto', compute: { module, entryPoint } });
  const error = await device.popErrorScope();
  if (error) faults.push({ label, message: error.message });
}
console.log(JSON.stringify(faults));
