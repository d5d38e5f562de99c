import { resourcesOf, type Resource } from './bindings';
import { pruned } from './reach';
import { unrollLoops } from './wgsl';

/** Enough for a few dozen problems; an app that tries many grids should not keep every pipeline. */
const CACHED_KERNELS = 600;

const caches = new WeakMap<GPUDevice, Map<string, Kernel>>();

/** A function of a shader that the GPU can run, compiled. Its bindings and their layouts come from the WGSL. */
export class Kernel {
  readonly resources: Resource[];
  readonly layout: GPUBindGroupLayout;
  /** Compiles in the background; `pipeline` is set when it is done. */
  readonly compiled: Promise<void>;
  pipeline!: GPUComputePipeline;

  private constructor(
    device: GPUDevice,
    label: string,
    readonly source: string,
    entryPoint: string,
  ) {
    const code = pruned(unrollLoops(source), entryPoint);
    this.resources = resourcesOf(code, entryPoint);
    this.layout = device.createBindGroupLayout({
      entries: this.resources.map(({ binding, kind }) => ({
        binding,
        visibility: GPUShaderStage.COMPUTE,
        buffer: { type: kind },
      })),
    });
    const module = device.createShaderModule({ label, code });
    const layout = device.createPipelineLayout({ bindGroupLayouts: [this.layout] });
    this.compiled = device.createComputePipelineAsync({ label, layout, compute: { module, entryPoint } }).then(
      (pipeline) => void (this.pipeline = pipeline),
      async (error: GPUPipelineError) => {
        const { messages } = await module.getCompilationInfo();
        throw new Error(
          `${label} does not compile: ${messages.map(({ message }) => message).join('; ') || error.message}`,
        );
      },
    );
    // Whoever dispatches the kernel gets the failure.
    this.compiled.catch(() => {});
  }

  static get(device: GPUDevice, label: string, source: string, entryPoint: string): Kernel {
    const cache = caches.get(device) ?? new Map<string, Kernel>();
    caches.set(device, cache);
    const key = entryPoint + source;
    const kernel = cache.get(key) ?? new Kernel(device, label, source, entryPoint);
    cache.delete(key);
    cache.set(key, kernel);
    if (cache.size > CACHED_KERNELS) cache.delete(cache.keys().next().value!);
    return kernel;
  }
}
