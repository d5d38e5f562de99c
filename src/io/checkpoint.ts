import { version } from '../../package.json';
import { resolveCase } from '../case/case';
import { widenedRows, withCutCells } from '../case/migration';
import { moverOf } from '../case/movers';
import { outline } from '../case/problem';
import { firstColumns, historyColumns } from '../case/history-rows';
import { upgraded } from '../case/scheme-choice';
import { InputError } from '../common/errors';
import { extent, type Field } from '../common/field';
import { sealedRegions } from '../mesh/regions';
import { averagedFieldCount } from '../model/averages';
import type { Mover } from '../model/bodies';
import type { Solids } from '../model/domain';
import type { StaggeredState } from '../model/fields';
import { MARK_FIELDS } from '../model/flood-marks';
import { cellCount } from '../model/grid';
import { layoutOf } from '../model/layout';
import type { Model } from '../model/model';
import { openFaceCount } from '../model/openings';
import { recordLength } from '../model/records';
import { sideMemoryFields } from '../model/side-memory';
import type { Checkpoint } from '../simulation';
import type { ByteSequence, ByteSource } from './bytes';
import { CHECKPOINT_VERSION, HEADER, readHeader } from './checkpoint-header';
import { readNpy } from './npy';
import { npzStream } from './npz';
import { readZip } from './zip';

/** An .npz file with the solver's own variables in their own precision, so that a run goes on bit for bit. */
export function checkpointStream({
  state,
  solids,
  movers = [],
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
    ...Object.fromEntries(movers.map(({ body, distances }) => [`distances${body}`, distances.values])),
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
      movers: movers.map(({ body, distances }) => ({ body, grid: distances.grid })),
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
  const layout = layoutOf(model);
  const cells = cellCount(model.grid);
  const faces = new Int32Array(await arrays.whole('wallFaces'));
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
    poses: await arrays.whole('poses'),
  };
}

async function readHistory(
  arrays: Arrays,
  model: Model,
  steps: number,
  formatVersion: number,
): Promise<Float64Array | undefined> {
  if (steps === 0 || recordLength(model) === 0) return undefined;
  const stored = formatVersion < 5 ? firstColumns(model) : historyColumns(model);
  return widenedRows(await arrays.field('history', steps * stored.length), steps, historyColumns(model).length);
}

export async function parseCheckpoint(source: ByteSource, name: string): Promise<Checkpoint> {
  const members = await readZip(source, name);
  if (!members.has(HEADER))
    throw new InputError(`${name} is not an allmach checkpoint, or is damaged: it has no ${HEADER}`);
  const { formatVersion, rasters, movers: tables, ...header } = await readHeader(members.get(HEADER)!, name);
  const arrays = new Arrays(members, name);
  const isEarlier = formatVersion < 3;
  const definition = isEarlier ? upgraded(resolveCase(header.case)) : resolveCase(header.case);
  const movers: Mover[] = [];
  for (const { body, grid } of tables) {
    const values = new Float32Array(await arrays.field(`distances${body}`, cellCount(grid)));
    movers.push(moverOf(definition, body, { grid, values }));
  }
  const model = { ...outline(definition), movers };
  const cells = cellCount(model.grid);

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
    movers,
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
    history: await readHistory(arrays, model, header.progress.steps, formatVersion),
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
    model.isStaggered || solids || header.creeps || header.water?.hasFronts
      ? await readStaggered(arrays, { ...model, solids })
      : undefined;
  return { ...checkpoint, solids, state: { ...state, staggered } };
}
