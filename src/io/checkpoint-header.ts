import { z } from 'zod';
import { InputError } from '../common/errors';
import { CASE_UNITS } from '../model/units';
import { UNIT_SLOPES } from '../scheme/problem';
import { STEP_LIMITS } from '../scheme/step-limits';
import type { ByteSequence } from './bytes';

export const CHECKPOINT_VERSION = 5;

export const HEADER = 'checkpoint.json';

const count = z.int().nonnegative();
const positive = z.number().positive();
const vector = z.array(z.number());
const crs = z.object({
  epsg: z.number().optional(),
  wkt: z.string().optional(),
  geoKeys: z
    .object({ directory: z.array(z.number()), doubles: z.array(z.number()).optional(), ascii: z.string().optional() })
    .optional(),
});
const headerSchema = z.object({
  formatVersion: count,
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
  water: z
    .object({
      gravity: positive,
      level: z.number(),
      edges: z.array(z.number()),
      hasFronts: z.boolean().optional(),
      crs: crs.optional(),
    })
    .optional(),
  creeps: z.boolean().optional(),
  // The grid of the table of each body that moves.
  movers: z
    .array(z.object({ body: count, grid: z.object({ cells: z.array(count), lower: vector, upper: vector }) }))
    .default([]),
  references: z
    .array(
      z.object({
        point: vector,
        length: positive,
        area: positive,
        stream: z.object({ speed: positive, direction: vector, density: positive, mach: z.number() }).optional(),
      }),
    )
    .optional(),
  // Their names.
  rasters: z.array(z.string()).optional(),
  warnings: z.array(z.string()).default([]),
  progress: z.object({
    time: z.number(),
    steps: count,
    lastStep: z.number(),
    solves: z.object({
      stages: count,
      newtonSteps: count,
      iterations: z.object({ jacobi: count, cg: count, fft: count, multigrid: count.optional() }),
      mostPerStage: count,
    }),
    limits: z.partialRecord(z.enum(STEP_LIMITS), count).default({}),
  }),
});

export async function readHeader(member: ByteSequence, name: string): Promise<z.output<typeof headerSchema>> {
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
