import { z } from 'zod';
import { version } from '../../package.json';
import { resolveCase } from '../case/case';
import { withCutCells } from '../case/migration';
import { outline } from '../case/problem';
import { historyColumns } from '../case/history-rows';
import { upgraded } from '../case/scheme-choice';
import { InputError } from '../common/errors';
import { extent, type Field } from '../common/field';
import { sealedRegions } from '../mesh/regions';
import { averagedFieldCount } from '../model/averages';
import type { Solids } from '../model/domain';
import type { StaggeredState } from '../model/fields';
import { MARK_FIELDS } from '../model/flood-marks';
import { cellCount } from '../model/grid';
import { layoutOf } from '../model/layout';
import type { Model } from '../model/model';
import { openFaceCount } from '../model/openings';
import { recordLength } from '../model/records';
import { sideMemoryFields } from '../model/side-memory';
import { CASE_UNITS } from '../model/units';
import { UNIT_SLOPES } from '../scheme/problem';
import { STEP_LIMITS } from '../scheme/step-limits';
import type { Checkpoint } from '../simulation';
import type { ByteSequence, ByteSource } from './bytes';
import { readNpy } from './npy';
import { npzStream } from './npz';
import { readZip } from './zip';

const CHECKPOINT_VERSION = 4;

const HEADER = 'checkpoint.json';

const count = z.int().nonnegative();
const positive = z.number().positive();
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

/** An .npz file with the solver's own variables in their own precision, so that a run goes on bit for bit. */
export function checkpointStream({
  state,
  solids,
  movers: _movers,
  rest,
  water,
  history,
  rasters,
  ...header
}: Checkpoint): ReadableStream<Uint8Array> {
  const shape = header.case.grid.cells.toReversed();
  const { sigma, momentum, tracers, integrals, marks, staggered } = state;
  const onCells = {
    sigma,
    momentum,
    tracers,
    integrals,
    marks,
    rest,
    bed: water?.bed,
    crests: water?.crests,
    lift: water?.lift,
    outside: water?.outside && new Float32Array(water.outside),
    rasters: rasters && Object.values(rasters),
    owner: solids && new Float32Array(solids.owner),
    fraction: solids?.fraction,
    depths: solids?.depths,
  };
  const { faces, bodies, ...ofWalls } = solids?.walls ?? {};
  const others = {
    // In a fixed order, so that a resumed run writes the same bytes.
    ...Object.fromEntries(Object.entries({ ...staggered, ...ofWalls }).sort(([a], [b]) => (a < b ? -1 : 1))),
    history,
    apertures: solids?.apertures,
    wallFaces: faces && new Float64Array(faces),
    wallBodies: bodies && new Float32Array(bodies),
  };
  const arrays = Object.entries({ ...onCells, ...others }).map(([name, given]) => {
    const parts = [given ?? []].flat();
    return { name, shape: [parts.length, ...(name in onCells ? shape : [parts[0]?.length])], parts };
  });
  const text = JSON.stringify(
    {
      formatVersion: CHECKPOINT_VERSION,
      allmach: version,
      ...header,
      water: water && {
        gravity: water.gravity,
        level: water.level,
        edges: water.edges,
        hasFronts: water.hasFronts,
        crs: water.crs,
      },
      rasters: rasters && Object.keys(rasters),
    },
    null,
    2,
  );
  return npzStream(
    arrays.filter(({ parts }) => parts[0]?.length > 0),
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

/** The arrays of a checkpoint. Each must have the size that its case calls for. */
class Arrays {
  constructor(
    private readonly members: Map<string, ByteSequence>,
    private readonly name: string,
  ) {}

  has(array: string): boolean {
    return this.members.has(`${array}.npy`);
  }

  /** Of any length, and empty if it is not there. */
  async whole(array: string): Promise<Field> {
    return this.has(array) ? (await readNpy(this.members.get(`${array}.npy`)!, this.name)).values : new Float64Array();
  }

  async fields(array: string, wanted: number, length: number): Promise<Field[]> {
    const values = await this.whole(array);
    if (values.length !== wanted * length)
      throw new InputError(`${this.name} is damaged: ${array} does not fit its grid`);
    return Array.from({ length: wanted }, (_, i) => values.subarray(i * length, (i + 1) * length));
  }

  async field(array: string, length: number): Promise<Field> {
    return (await this.fields(array, 1, length))[0];
  }
}

async function readSolids(arrays: Arrays, model: Model): Promise<Solids> {
  const [layout, cells, faces] = [
    layoutOf(model),
    cellCount(model.grid),
    new Int32Array(await arrays.whole('wallFaces')),
  ];
  const floats = async (array: string, length = faces.length): Promise<Float32Array> =>
    new Float32Array(await arrays.field(array, length));
  return {
    layout,
    owner: new Uint8Array(await floats('owner', cells)),
    fraction: await floats('fraction', cells),
    apertures: (await arrays.fields('apertures', layout.cells.length, layout.count)).map(
      (values) => new Float32Array(values),
    ),
    depths: await floats('depths', cells),
    walls: {
      faces,
      bodies: new Uint8Array(await floats('wallBodies')),
      friction: await floats('friction'),
      sliding: await floats('sliding'),
      resting: await floats('resting'),
      sharp: await floats('sharp'),
    },
  };
}

async function readStaggered(arrays: Arrays, model: Model): Promise<StaggeredState> {
  const { count, cells } = layoutOf(model);
  return {
    velocity: await arrays.fields('velocity', cells.length, count),
    enthalpy: await arrays.field('enthalpy', count),
    owed: await arrays.field('owed', count),
    sideMemory: await arrays.field('sideMemory', openFaceCount(model) * sideMemoryFields(model)),
    masses: await arrays.field('masses', sealedRegions(model).length),
    culverts: await arrays.field('culverts', model.wetting?.culverts.length ?? 0),
    springs: await arrays.whole('springs'),
  };
}

export async function parseCheckpoint(source: ByteSource, name: string): Promise<Checkpoint> {
  const members = await readZip(source, name);
  if (!members.has(HEADER))
    throw new InputError(`${name} is not an allmach checkpoint, or is damaged: it has no ${HEADER}`);
  const [{ formatVersion, rasters, ...header }, arrays] = [
    await readHeader(members.get(HEADER)!, name),
    new Arrays(members, name),
  ];
  const isEarlier = formatVersion < 3;
  const definition = isEarlier ? upgraded(resolveCase(header.case)) : resolveCase(header.case);
  const model = outline(definition);
  const [cells, rows] = [cellCount(model.grid), recordLength(model) > 0 ? header.progress.steps : 0];

  const state = {
    sigma: await arrays.field('sigma', cells),
    momentum: await arrays.fields('momentum', model.grid.cells.length, cells),
    tracers: await arrays.fields('tracers', model.tracers.length, cells),
    ...(model.averageFrom !== undefined && {
      integrals: await arrays.fields('integrals', 2 * averagedFieldCount(model), cells),
    }),
    // Before version 4 there are none, and they start with the resumed run.
    ...(arrays.has('marks') && { marks: await arrays.fields('marks', MARK_FIELDS, cells) }),
  };
  const doubles = async (array: string, wanted: number): Promise<Float64Array[]> =>
    (await arrays.fields(array, wanted, cells)).map((values) => new Float64Array(values));
  const rasterValues = await doubles('rasters', rasters?.length ?? 0);
  const checkpoint = {
    ...header,
    case: definition,
    state,
    tracerBounds: header.tracerBounds ?? state.tracers.map(extent),
    rest: arrays.has('rest') ? await arrays.field('rest', cells) : undefined,
    water: header.water && {
      ...header.water,
      bed: new Float64Array(await arrays.field('bed', cells)),
      ...(arrays.has('crests') && { crests: await doubles('crests', model.grid.cells.length) }),
      ...(arrays.has('lift') && { lift: (await doubles('lift', 1))[0] }),
      ...(arrays.has('outside') && { outside: new Uint8Array(await arrays.field('outside', cells)) }),
    },
    rasters: rasters && Object.fromEntries(rasters.map((raster, i) => [raster, rasterValues[i]])),
    history:
      rows > 0 ? new Float64Array(await arrays.field('history', rows * historyColumns(model).length)) : undefined,
  };
  const hasSolids = model.bodies.length > 0 || arrays.has('owner');
  if (isEarlier) {
    const staircase = hasSolids && {
      owner: new Uint8Array(await arrays.field('owner', cells)),
      gaps: await arrays.whole('gaps'),
    };
    return { ...checkpoint, ...(staircase && withCutCells(definition, staircase, checkpoint, state)) };
  }
  const solids = hasSolids ? await readSolids(arrays, model) : undefined;
  const staggered =
    model.isStaggered || solids || header.water?.hasFronts
      ? await readStaggered(arrays, { ...model, solids })
      : undefined;
  return { ...checkpoint, solids, state: { ...state, staggered } };
}
