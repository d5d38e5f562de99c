import { max, sum } from 'd3-array';
import { outline } from '../../src/case/problem';
import type { Case } from '../../src/case/schema';
import { formatNumber } from '../../src/common/format';
import { describeDevice } from '../../src/gpu/device/adapter';
import { checked } from '../../src/gpu/device/errors';
import type { Parametrised } from '../../src/gpu/device/parameters';
import { Queue } from '../../src/gpu/device/queue';
import { tuningFor, type TuningName } from '../../src/gpu/device/tuning';
import { Workspace, type Dispatch, type Launch } from '../../src/gpu/device/workspace';
import { compiledIn, settingsOf } from '../../src/gpu/step/settings';
import { CollocatedStepper } from '../../src/gpu/collocated/stepper';
import { cellCount } from '../../src/model/grid';
import { accessesOf, bankConflictOf, trafficOf } from './accesses';
import { instrument, THREADS, LOG_LENGTH, type AccessSite } from './instrument';

/** Where in a dispatch the sampled workgroups lie: one at a side of the domain, and three inside. */
const SAMPLED_AT = [0, 0.31, 0.57, 0.83];

/** WebGPU lets no access leave its buffer, so a field of any size can be stood in for by a small one. */
const STAND_IN_BYTES = 2 ** 16;

export interface DispatchTrace {
  name: string;
  invocations: number;
  /** Of the bytes in the sectors that its loads and stores touch. Null for a controller, which makes no pass over the grid. */
  usefulShare: number | null;
  /** The bytes of those sectors, for one cell. A GPU's caches serve most of those that repeat. */
  sectorBytesPerCell: number;
  /** The worst of its accesses to workgroup memory: 1 if there is no conflict. */
  bankConflict: number;
  /** The buffers that it stores into and never loads from. */
  onlyWritten: string[];
}

export interface StepTrace {
  cells: number[];
  usefulShare: number;
  dispatches: DispatchTrace[];
}

/** Gives small buffers for the fields, and instruments each kernel. */
class TracingWorkspace extends Workspace {
  readonly traced = new Map<Dispatch, { sites: AccessSite[]; samples: number }>();
  private latest = { sites: [] as AccessSite[], samples: 0 };

  override allocate(label: string, bytes: number, extraUsage?: number): GPUBuffer {
    const isTable = ['table', 'eigenvalues', 'opposites', 'trace'].includes(label);
    return super.allocate(label, isTable ? bytes : Math.min(bytes, STAND_IN_BYTES), extraUsage);
  }

  override dispatch(launch: Launch): Dispatch {
    const dispatch = super.dispatch(launch);
    this.traced.set(dispatch, this.latest);
    return dispatch;
  }

  protected override compose(launch: Launch & { workgroupSize: number }): Parametrised {
    const groups = Math.ceil(launch.invocations / launch.workgroupSize);
    const samples = [...new Set(SAMPLED_AT.map((share) => Math.floor(share * groups)))];
    const { source: plain, parameters } = super.compose(launch);
    const { source, sites } = instrument(plain, samples);
    this.latest = { sites, samples: samples.length };
    return { source, parameters };
  }
}

/** Records which addresses the kernels of one step touch, with one Fourier solve a stage, as at low Mach number. */
export async function traceStep(
  device: GPUDevice,
  definition: Case,
  tuningName: TuningName = 'hardware',
): Promise<StepTrace> {
  const problem = outline(definition);
  const tuning = tuningFor(describeDevice(device), tuningName);
  const workspace = new TracingWorkspace(device, compiledIn(problem, tuning));
  const queue = new Queue(device, tuning);
  const logBytes = 8 * LOG_LENGTH * THREADS * SAMPLED_AT.length;
  const [traceLog, staging] = [0, GPUBufferUsage.MAP_READ].map((usage) => workspace.allocate('trace', logBytes, usage));
  // A control block of zeros is in the phase STEPPING.
  const blocks = ['control', 'batch', 'stepLog', 'extremes'].map((name) => [
    name,
    workspace.allocate(name, 1024, GPUBufferUsage.UNIFORM),
  ]);
  Object.assign(workspace.shared, Object.fromEntries(blocks), { traceLog, settings: settingsOf(problem) });

  const traceOf = async (dispatch: Dispatch): Promise<DispatchTrace> => {
    const { name, invocations, workgroupSize } = dispatch;
    const { sites, samples } = workspace.traced.get(dispatch)!;
    if (name.includes('controller'))
      return { name, invocations, usefulShare: null, sectorBytesPerCell: 0, bankConflict: 1, onlyWritten: [] };
    device.queue.writeBuffer(traceLog, 0, new Uint8Array(logBytes));
    await queue.submit([{ ...dispatch, invocations: samples * workgroupSize }]);
    const accesses = accessesOf(new Uint32Array(await queue.readBack(staging, [{ buffer: traceLog }])), sites);
    const inBuffers = accesses.filter(({ isShared }) => !isShared);
    const [moved, useful] = (['moved', 'useful'] as const).map((key) =>
      sum(inBuffers, (access) => trafficOf(access)[key]),
    );
    const arrays = [...new Set(inBuffers.map(({ array }) => array))];
    return {
      name,
      invocations,
      usefulShare: useful / moved,
      sectorBytesPerCell: (moved * invocations) / (samples * THREADS * cellCount(problem.grid)),
      bankConflict: max(accesses, (access) => (access.isShared ? bankConflictOf(access) : 1)) ?? 1,
      onlyWritten: arrays.filter((array) => inBuffers.every((access) => access.array !== array || access.stores)),
    };
  };

  try {
    const step = await checked(device, () =>
      new CollocatedStepper(workspace, problem, queue).dispatches(0, 'fft', { newtonSteps: 0, iterations: [1] }),
    );
    const dispatches: DispatchTrace[] = [];
    for (const dispatch of step) dispatches.push(await traceOf(dispatch));
    const useful = sum(dispatches, ({ usefulShare, sectorBytesPerCell }) => (usefulShare ?? 0) * sectorBytesPerCell);
    return {
      cells: problem.grid.cells,
      usefulShare: useful / sum(dispatches, (each) => each.sectorBytesPerCell),
      dispatches,
    };
  } finally {
    workspace.dispose();
  }
}

export function traceRows({ dispatches }: StepTrace): string[][] {
  const rows = dispatches.map(({ name, invocations, usefulShare, sectorBytesPerCell, bankConflict }) =>
    usefulShare === null
      ? [name, '', '', '', '']
      : [
          name,
          String(invocations),
          `${Math.round(100 * usefulShare)}%`,
          formatNumber(sectorBytesPerCell, 3),
          `${bankConflict}-fold`,
        ],
  );
  return [['Dispatch', 'Invocations', 'Useful bytes', 'Sector bytes a cell', 'Bank conflicts'], ...rows];
}
