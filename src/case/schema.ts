import { z } from 'zod';
import { DEFAULT_GROWTH } from '../model/focus';
import type { FieldFunction } from '../model/formulas';
import type { Grid } from '../model/grid';
import { OPEN_TYPES, SIDE_KINDS, type SideKind } from '../model/sides';
import { SOURCE_KINDS, SOURCES, type SourceKind } from '../model/sources';
import type { Water } from '../model/terrain';
import { PRESSURE_SOLVERS, RECONSTRUCTIONS } from '../scheme/problem';
import { STENCILS } from '../scheme/stencils';
import { TABLEAU_NAMES } from '../scheme/tableau';

/** A case without a `version` is of version 1. */
const CASE_VERSION = 1;

const MAX_STAGES = 12;
export const MOST_CELLS_AN_AXIS = 1e9;

/** Cells that grow faster would reflect what passes them. */
export const MOST_GROWTH = 1.5;

const positive = z.number().positive();
const perAxis = <Entry extends z.ZodType>(entry: Entry): z.ZodArray<Entry> => z.array(entry).min(1).max(3);

const expression = z.union([z.number(), z.string()]);

/** Functions and typed arrays can only come from programs. */
const field = z.union([
  z.number(),
  z.string(),
  z.custom<FieldFunction | Float32Array | Float64Array>(
    (value) => typeof value === 'function' || value instanceof Float32Array || value instanceof Float64Array,
  ),
]);

const flow = z.strictObject({
  density: field.optional(),
  densityDeviation: field.optional(),
  pressureDeviation: field.optional(),
  surface: field.optional(),
  depth: field.optional(),
  velocity: perAxis(field).optional(),
  momentum: perAxis(field).optional(),
});

const wall = perAxis(z.number()).optional();

const sideKind = z.enum([...(Object.keys(SIDE_KINDS) as SideKind[]), ...OPEN_TYPES]);

/** Rows of two numbers; a CSV file of them; or such a file with the names, or the numbers from 1, of its two columns. */
const column = z.union([z.string(), z.int().positive()]).optional();
const rows = z.array(z.array(z.number()).length(2));
const series = z.union([rows, z.string(), z.strictObject({ file: z.string(), time: column, value: column })]);
const rating = z.union([rows, z.string(), z.strictObject({ file: z.string(), surface: column, discharge: column })]);

const line = z.array(z.array(z.number()).length(2)).min(2);

const raster = z.union([
  ...field.options,
  z.strictObject({ file: z.string(), classes: z.record(z.string(), z.number()).optional() }),
]);

/** Which keys suit which type is checked in src/case/sides.ts. */
const sideKeys = z.strictObject({
  type: sideKind,
  ...flow.shape,
  tracers: z.record(z.string(), field).optional(),
  absorb: z.boolean().optional(),
  discharge: field.optional(),
  between: z.array(z.number()).length(2).optional(),
  free: z.boolean().optional(),
  rating: rating.optional(),
});

const side = z.union([sideKind, sideKeys]).optional();

const body = z.strictObject({
  distance: field.optional(),
  file: z.string().optional(),
  origin: perAxis(z.number()).optional(),
  scale: positive.optional(),
  rotate: perAxis(z.number()).optional(),
  translate: perAxis(z.number()).optional(),
  velocity: perAxis(field).optional(),
  reference: z
    .strictObject({
      length: positive.optional(),
      area: positive.optional(),
      speed: positive.optional(),
      density: positive.optional(),
      point: perAxis(z.number()).optional(),
    })
    .optional(),
  motion: z
    .strictObject({
      translate: perAxis(expression).optional(),
      rotate: perAxis(expression).optional(),
      about: perAxis(z.number()).optional(),
    })
    .optional(),
  spring: z
    .strictObject({
      mass: positive,
      stiffness: perAxis(z.number().nonnegative().nullable()),
      damping: perAxis(z.number().nonnegative().nullable()).optional(),
      displacement: perAxis(z.number()).optional(),
    })
    .optional(),
});

const tracer = z.union([
  ...field.options,
  z.strictObject({ initial: field, diffusivity: z.number().nonnegative().optional() }),
]);

const givenForSource = { coefficient: z.number().nonnegative().optional(), field: perAxis(field).optional() };

const sourceKeys = Object.fromEntries(SOURCE_KINDS.map((kind) => [kind, givenForSource[SOURCES[kind].given]])) as {
  [Kind in SourceKind]: (typeof givenForSource)[(typeof SOURCES)[Kind]['given']];
};

const butcher = z.strictObject({
  a: z.array(z.array(expression)).min(1).max(MAX_STAGES),
  b: z.array(expression),
  c: z.array(expression).optional(),
});

const coefficientsSchema = z.strictObject({
  name: z.string().min(1).max(60).optional(),
  explicit: butcher,
  implicit: butcher,
  order: z.int().min(1).max(3).optional(),
});

/** No built-in name has a dot or a slash. */
export const namesTableauFile = (given: unknown): given is string => typeof given === 'string' && /[./\\]/.test(given);

export const caseSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(CASE_VERSION).default(CASE_VERSION),
  title: z.string().optional(),
  description: z.string().optional(),
  source: z.string().optional(),
  units: z.string().optional(),
  equations: z.enum(['euler', 'wave', 'shallow-water']).default('euler'),
  mach: z.number().nonnegative().optional(),
  gamma: positive.optional(),
  referenceDensity: field.optional(),
  gravity: positive.optional(),
  froude: positive.optional(),
  bed: field.optional(),
  manning: field.optional(),
  dryDepth: z.number().nonnegative().optional(),
  arrivalDepth: positive.optional(),
  series: z.record(z.string(), series).optional(),
  rasters: z.record(z.string(), raster).optional(),
  rain: field.optional(),
  springs: z.record(z.string(), z.strictObject({ at: perAxis(z.number()), discharge: expression })).optional(),
  culverts: z
    .record(
      z.string(),
      z.strictObject({
        from: perAxis(z.number()),
        to: perAxis(z.number()),
        area: positive,
        coefficient: positive.max(1).optional(),
      }),
    )
    .optional(),
  sections: z.record(z.string(), line).optional(),
  levees: z
    .record(z.string(), z.strictObject({ along: line, height: positive.optional(), crest: z.number().optional() }))
    .optional(),
  advection: perAxis(z.number()).optional(),
  ...sourceKeys,
  turbulence: z.enum(['none', 'wale']).optional(),
  grid: z.strictObject({
    cells: perAxis(z.int().positive().max(MOST_CELLS_AN_AXIS)).optional(),
    lower: perAxis(z.number()).optional(),
    upper: perAxis(z.number()).optional(),
    boundary: perAxis(z.enum(Object.keys(SIDE_KINDS) as SideKind[])).optional(),
    focus: z
      .strictObject({
        lower: perAxis(z.number()),
        upper: perAxis(z.number()),
        spacing: positive,
        growth: z.number().min(1).max(MOST_GROWTH).default(DEFAULT_GROWTH),
      })
      .optional(),
  }),
  wallVelocity: z
    .strictObject({ xLower: wall, xUpper: wall, yLower: wall, yUpper: wall, zLower: wall, zUpper: wall })
    .optional(),
  let: z.record(z.string(), expression).optional(),
  initial: flow,
  project: z.boolean().optional(),
  tracers: z.record(z.string(), tracer).optional(),
  exact: flow.optional(),
  sides: z
    .strictObject({ xLower: side, xUpper: side, yLower: side, yUpper: side, zLower: side, zUpper: side })
    .optional(),
  bodies: z.record(z.string(), body).optional(),
  probes: z.record(z.string(), perAxis(z.number())).optional(),
  average: z.strictObject({ from: z.number().nonnegative() }).optional(),
  scheme: z
    .strictObject({
      grid: z.enum(['auto', 'collocated', 'staggered']).optional(),
      preset: z.enum(['paper', 'fast']).optional(),
      method: z.enum(['imex', 'explicit']).default('imex'),
      order: z.enum(Object.keys(STENCILS) as (keyof typeof STENCILS)[]).optional(),
      shocks: z.boolean().default(false),
      tableau: z.union([z.enum(TABLEAU_NAMES), coefficientsSchema]).optional(),
      reconstruction: z.enum(RECONSTRUCTIONS).default('central'),
      cfl: positive.optional(),
      pressureSolver: z.enum(PRESSURE_SOLVERS).default('auto'),
      pressureTolerance: z.number().min(1e-7).max(1e-2).optional(),
    })
    .prefault({}),
  time: z.strictObject({
    end: z.number().nonnegative(),
    step: positive.optional(),
    maxStep: positive.optional(),
    acousticCfl: positive.optional(),
    until: z.enum(['end', 'steady']).optional(),
  }),
  output: z
    .strictObject({
      every: positive.optional(),
      formats: z
        .array(z.enum(['npz', 'vtk', 'zarr', 'png', 'geotiff', 'netcdf']))
        .min(1)
        .default(['npz']),
      fields: z.array(z.string()).min(1).optional(),
    })
    .optional(),
});

/** A case as a user writes it. */
export type CaseInput = z.input<typeof caseSchema>;
export type FieldSource = z.output<typeof field>;
export type Flow = z.output<typeof flow>;
export type SideKeys = z.output<typeof sideKeys>;
export type BodyKeys = z.output<typeof body>;
export type Coefficients = z.output<typeof coefficientsSchema>;

/** A case that fits the schema, before the defaults that depend on other keys are filled in. */
export type ParsedCase = z.output<typeof caseSchema>;

/** A checked case, with its defaults filled in. */
export type Case = ParsedCase & {
  mach: number;
  gamma: number;
  grid: Grid & Required<Pick<ParsedCase['grid'], 'boundary'>>;
  scheme: Required<Omit<ParsedCase['scheme'], 'grid' | 'preset' | 'pressureTolerance'>>;
};

/** A case with arrays in the place of the files that its fields name, and with what else the file of its bed has told. */
export type LoadedCase = Case & { terrain?: Pick<Water, 'crests' | 'crs'> };
