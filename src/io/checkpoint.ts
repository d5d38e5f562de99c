import { z } from 'zod';
import { version } from '../../package.json';
import { resolveCase } from '../case/case';
import { InputError } from '../common/errors';
import { extent, type Field } from '../common/field';
import { cellCount } from '../model/grid';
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
    .object({ length: positive, speed: positive, density: positive, sigma: positive, tracer: positive })
    .default(CASE_UNITS),
  typicalSlopes: z
    .object({ momentum: positive, density: positive, momentumFlux: positive, densityFlux: positive })
    .default(UNIT_SLOPES),
  densityRatios: z.object({ overall: positive, nearby: positive }).default({ overall: 1, nearby: 1 }),
  tracerBounds: z.array(z.object({ lowest: z.number(), highest: z.number() })).optional(),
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
export function checkpointStream({ state, ...header }: Checkpoint): ReadableStream<Uint8Array> {
  const shape = header.case.grid.cells.toReversed();
  const stacked = { sigma: [state.sigma], momentum: state.momentum, tracers: state.tracers ?? [] };
  const arrays = Object.entries(stacked).map(([name, parts]) => ({ name, shape: [parts.length, ...shape], parts }));
  const text = JSON.stringify({ formatVersion: CHECKPOINT_VERSION, allmach: version, ...header }, null, 2);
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
  const cells = cellCount(definition.grid);

  const fields = async (array: string, wanted: number): Promise<Field[]> => {
    if (wanted === 0) return [];
    const member = members.get(`${array}.npy`);
    const values = member && (await readNpy(member, name)).values;
    if (values?.length !== wanted * cells) throw new InputError(`${name} is damaged: ${array} does not fit its grid`);
    return Array.from({ length: wanted }, (_, i) => values.subarray(i * cells, (i + 1) * cells));
  };
  const state = {
    sigma: (await fields('sigma', 1))[0],
    momentum: await fields('momentum', definition.grid.cells.length),
    tracers: await fields('tracers', Object.keys(definition.tracers ?? {}).length),
  };
  return { ...header, case: definition, state, tracerBounds: header.tracerBounds ?? state.tracers.map(extent) };
}
