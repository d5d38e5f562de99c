import { z } from 'zod';
import { version } from '../../package.json';
import { resolveCase } from '../case/case';
import { outline } from '../case/problem';
import { historyColumns } from '../case/results';
import { InputError } from '../common/errors';
import { extent, type Field } from '../common/field';
import { averagedFieldCount } from '../model/averages';
import { closedFaces, type Solids } from '../model/domain';
import { cellCount } from '../model/grid';
import { openFaceCount } from '../model/openings';
import { recordLength } from '../model/probes';
import { CASE_UNITS } from '../model/units';
import { UNIT_SLOPES } from '../scheme/problem';
import type { Checkpoint } from '../simulation';
import type { ByteSequence, ByteSource } from './bytes';
import { readNpy } from './npy';
import { npzStream } from './npz';
import { readZip } from './zip';

const CHECKPOINT_VERSION = 2;

const HEADER = 'checkpoint.json';

const count = z.int().nonnegative();
const positive = z.number().positive();
const headerSchema = z.object({
  case: z.unknown(),
  referenceDensity: positive,
  sigmaOffset: z.number(),
  // Version 1 has none of these five: its solver worked in the units of the case, with the paper's δ.
  units: z
    .object({
      length: positive,
      speed: positive,
      density: positive,
      sigma: positive,
      tracer: positive,
      tracerOffsets: z.array(z.number()).optional(),
    })
    .default(CASE_UNITS),
  typicalSlopes: z
    .object({ momentum: positive, density: positive, momentumFlux: positive, densityFlux: positive })
    .default(UNIT_SLOPES),
  densityRatios: z.object({ overall: positive, nearby: positive }).default({ overall: 1, nearby: 1 }),
  tracerBounds: z.array(z.object({ lowest: z.number(), highest: z.number() })).optional(),
  dryDensity: z.number().default(0),
  hidesStripes: z.boolean().default(false),
  water: z.object({ gravity: positive, level: z.number(), edges: z.array(z.number()) }).optional(),
  warnings: z.array(z.string()).default([]),
  progress: z.object({
    time: z.number(),
    steps: count,
    lastStep: z.number(),
    solves: z.object({
      stages: count,
      newtonSteps: count,
      iterations: z.object({ jacobi: count, cg: count, fft: count }),
      mostPerStage: count,
    }),
  }),
});

/** An .npz file with the solver's own variables in their own precision, so that a run goes on bit for bit. */
export function checkpointStream({
  state,
  solids,
  rest,
  water,
  history,
  ...header
}: Checkpoint): ReadableStream<Uint8Array> {
  const shape = header.case.grid.cells.toReversed();
  const { sigma, momentum, tracers, integrals, sideMemory } = state;
  const onCells = {
    sigma,
    momentum,
    tracers,
    integrals,
    rest,
    bed: water?.bed,
    owner: solids && new Float32Array(solids.owner),
  };
  const others = {
    sideMemory,
    history,
    gaps: solids?.gaps,
    sliding: solids?.sliding,
  };
  const arrays = Object.entries({ ...onCells, ...others }).map(([name, given]) => {
    const parts = [given ?? []].flat();
    return { name, shape: [parts.length, ...(name in onCells ? shape : [parts[0]?.length])], parts };
  });
  const text = JSON.stringify(
    { formatVersion: CHECKPOINT_VERSION, allmach: version, ...header, water: water && { ...water, bed: undefined } },
    null,
    2,
  );
  return npzStream(
    arrays.filter(({ parts }) => parts.length > 0),
    { [HEADER]: text },
  );
}

async function readHeader(member: ByteSequence, name: string): Promise<z.output<typeof headerSchema>> {
  const decoder = new TextDecoder();
  let text = '';
  await member.forEachPiece((piece) => (text += decoder.decode(piece, { stream: true })));
  let document: { formatVersion?: unknown } | null = null;
  try {
    document = JSON.parse(text);
  } catch {
    // Reported below.
  }
  if (typeof document?.formatVersion === 'number' && document.formatVersion > CHECKPOINT_VERSION) {
    throw new InputError(
      `${name} is a checkpoint of version ${document.formatVersion}; this allmach reads up to version ${CHECKPOINT_VERSION}. Update it`,
    );
  }
  const { data } = headerSchema.safeParse(document);
  if (!data) throw new InputError(`${name} is damaged: ${HEADER} cannot be read`);
  return data;
}

export async function parseCheckpoint(source: ByteSource, name: string): Promise<Checkpoint> {
  const members = await readZip(source, name);
  if (!members.has(HEADER))
    throw new InputError(`${name} is not an allmach checkpoint, or is damaged: it has no ${HEADER}`);
  const header = await readHeader(members.get(HEADER)!, name);
  const definition = resolveCase(header.case);
  const model = outline(definition);
  const [cells, dimensions] = [cellCount(model.grid), model.grid.cells.length];

  const fields = async (array: string, wanted: number, length = cells): Promise<Field[]> => {
    if (wanted === 0) return [];
    const member = members.get(`${array}.npy`);
    const values = member && (await readNpy(member, name)).values;
    if (values?.length !== wanted * length) throw new InputError(`${name} is damaged: ${array} does not fit its grid`);
    return Array.from({ length: wanted }, (_, i) => values.subarray(i * length, (i + 1) * length));
  };
  const listOf = async (array: string, length: number): Promise<Field | undefined> =>
    (await fields(array, Math.sign(length), length))[0];
  const state = {
    sigma: (await fields('sigma', 1))[0],
    momentum: await fields('momentum', dimensions),
    tracers: await fields('tracers', model.tracers.length),
    ...(openFaceCount(model) > 0 && { sideMemory: await listOf('sideMemory', 2 * openFaceCount(model)) }),
    ...(model.averageFrom !== undefined && { integrals: await fields('integrals', 2 * averagedFieldCount(model)) }),
  };

  const readSolids = async (): Promise<Solids> => {
    const owner = new Uint8Array((await fields('owner', 1))[0]);
    const faces = closedFaces({ ...model, solids: { owner, gaps: new Float32Array() } }).length;
    const onFaces = async (array: string, wanted = 1): Promise<Float32Array[]> =>
      (await fields(array, faces > 0 ? wanted : 0, faces)).map((values) => new Float32Array(values));
    return {
      owner,
      gaps: (await onFaces('gaps'))[0] ?? new Float32Array(),
      sliding: members.has('sliding.npy') ? await onFaces('sliding', dimensions) : undefined,
    };
  };
  const rows = recordLength(model) > 0 ? header.progress.steps : 0;
  return {
    ...header,
    case: definition,
    state,
    tracerBounds: header.tracerBounds ?? state.tracers.map(extent),
    solids: model.bodies.length > 0 || members.has('owner.npy') ? await readSolids() : undefined,
    rest: members.has('rest.npy') ? (await fields('rest', 1))[0] : undefined,
    water: header.water && { ...header.water, bed: new Float64Array((await fields('bed', 1))[0]) },
    history: (await listOf('history', rows * historyColumns(model).length)) as Float64Array | undefined,
  };
}
