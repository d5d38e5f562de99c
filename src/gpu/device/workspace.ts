import { Kernel } from './kernel';
import { withParameters, type Parametrised } from './parameters';
import { encodeStructs, structIn, type Struct, type StructValues } from './struct';
import { composeShader, type Constants, type Generated } from './wgsl';

/** The invocations of a kernel that the GPU schedules together, unless its launch says otherwise. */
export const WORKGROUP_SIZE = 64;

/** The size of the array of shaders/common/extremes.wgsl. */
export const EXTREMES_BYTES = 80;

/** How often a kernel can pass over a buffer that it binds in each way: never, to read, or to read and write. */
const PASSES_OVER = { uniform: 0, 'read-only-storage': 1, storage: 2 };

/** A buffer; the values of a uniform that never changes; or null for a binding that these constants leave unused. */
export type Bindings = Record<string, GPUBuffer | StructValues | null>;

/** A kernel to run so many times in parallel, and the buffers that it is to work on. */
export interface Launch {
  /** A file of `shaders/`. */
  shader: string;
  entryPoint?: string;
  invocations: number;
  workgroupSize?: number;
  /** The bindings that it writes without reading them, for the count of bytes. */
  overwrites?: string[];
  constants?: Constants;
  generated?: Generated;
  /** By their names in the WGSL. Those that the entry point does not use are ignored. */
  bindings?: Bindings;
}

/** A kernel with its buffers, ready to be encoded any number of times. */
export interface Dispatch {
  name: string;
  kernel: Kernel;
  bindGroup: GPUBindGroup;
  invocations: number;
  workgroupSize: number;
  /** The size of its storage buffers, twice for one that it reads and writes: the most that it can move, if it reads each value once. */
  bytes: number;
}

/** Owns the buffers of one solver, and binds kernels to them. */
export class Workspace {
  /** What every kernel may use without naming it. */
  readonly shared: Bindings = {};
  private readonly buffers: GPUBuffer[] = [];
  private readonly placeholders = new Map<number, GPUBuffer>();

  constructor(
    readonly device: GPUDevice,
    /** What every kernel of the solver is compiled with, beside what its own launch gives. */
    private readonly common: Pick<Launch, 'constants' | 'generated'>,
  ) {}

  get bytes(): number {
    return this.buffers.reduce((sum, { size }) => sum + size, 0);
  }

  allocate(label: string, bytes: number, extraUsage = 0): GPUBuffer {
    const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
    const usage = extraUsage === MAP_READ ? MAP_READ | COPY_DST : STORAGE | COPY_SRC | COPY_DST | extraUsage;
    const buffer = this.device.createBuffer({ label, size: Math.ceil(bytes / 16) * 16, usage });
    this.buffers.push(buffer);
    return buffer;
  }

  upload(label: string, data: ArrayBuffer, extraUsage = 0): GPUBuffer {
    const buffer = this.allocate(label, data.byteLength, extraUsage);
    this.device.queue.writeBuffer(buffer, 0, data);
    return buffer;
  }

  uniform(struct: Struct, values: StructValues): GPUBuffer {
    return this.upload(struct.name, encodeStructs(struct, [values]), GPUBufferUsage.UNIFORM);
  }

  dispatch(launch: Launch): Dispatch {
    const {
      shader,
      entryPoint = 'main',
      invocations,
      workgroupSize = WORKGROUP_SIZE,
      overwrites = [],
      bindings,
    } = launch;
    const name = entryPoint === 'main' ? shader : `${shader}:${entryPoint}`;
    const { source, parameters } = this.compose({ ...launch, workgroupSize });
    const kernel = Kernel.get(this.device, name, source, entryPoint);
    const available: Bindings = { ...this.shared, ...bindings, parameters };
    const entries = kernel.resources.map(({ name: variable, binding, type }) => {
      const given = available[variable];
      if (given === undefined) throw new Error(`${name} needs a binding for ${variable}`);
      return { binding, resource: { buffer: this.bufferFor(given, binding, () => structIn(kernel.source, type)) } };
    });
    const bindGroup = this.device.createBindGroup({ label: name, layout: kernel.layout, entries });
    const bytes = kernel.resources.reduce(
      (sum, resource, i) =>
        sum + (overwrites.includes(resource.name) ? 1 : PASSES_OVER[resource.kind]) * entries[i].resource.buffer.size,
      0,
    );
    return { name, kernel, bindGroup, invocations, workgroupSize, bytes };
  }

  dispose(): void {
    for (const buffer of this.buffers.splice(0)) buffer.destroy();
  }

  protected compose(launch: Launch & { workgroupSize: number }): Parametrised {
    const { shader, workgroupSize } = launch;
    const { common } = this;
    const constants = { WORKGROUP_SIZE: workgroupSize, ...common.constants, ...launch.constants };
    const generated = { ...common.generated, ...launch.generated };
    return withParameters(shader, composeShader(shader, constants, generated), constants);
  }

  private bufferFor(given: Bindings[string], binding: number, struct: () => Struct): GPUBuffer {
    if (given instanceof GPUBuffer) return given;
    if (given) return this.uniform(struct(), given);
    // Writable bindings may not alias, so each has a placeholder of its own.
    if (!this.placeholders.has(binding))
      this.placeholders.set(binding, this.allocate('placeholder', 64, GPUBufferUsage.UNIFORM));
    return this.placeholders.get(binding)!;
  }
}
