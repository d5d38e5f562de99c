import { unreadError, type RasterTable } from '../expression/tables';
import { evaluateFunction } from '../model/formulas';
import { cellCount } from '../model/grid';
import { isWater } from './equations';
import { namesFile } from './file-names';
import { refuseIf } from './refusals';
import type { Case } from './schema';

/** The arrays that the expressions of a case name, on its grid: its rasters, and its ground if that has come from a file. */
export type Rasters = Record<string, Float64Array>;

export type RasterSource = NonNullable<Case['rasters']>[string];

/** The key that says what the fluid of a case lies on. */
export const groundKeyOf = (definition: Case): 'bed' | 'referenceDensity' =>
  isWater(definition) ? 'bed' : 'referenceDensity';

export const isFormula = (source?: RasterSource): source is string | number =>
  typeof source === 'number' || (typeof source === 'string' && !namesFile(source));

/** It has no values while the source is still a file or a function. */
export function rasterTable({ grid }: Case, name: string, place: string, source: RasterSource): RasterTable {
  const values = ArrayBuffer.isView(source) ? source : undefined;
  refuseIf(
    values && values.length !== cellCount(grid),
    `${place} has ${values?.length} values, but the grid has ${cellCount(grid)} cells`,
  );
  return { kind: 'raster', name, grid, values };
}

/** Whether some text among these keys has a word. */
function mentions(keys: unknown, word: string): boolean {
  if (typeof keys === 'string') return keys.split(/\W+/).includes(word);
  const isGroup = typeof keys === 'object' && keys !== null && !ArrayBuffer.isView(keys);
  return isGroup && Object.values(keys).some((inner) => mentions(inner, word));
}

/** Of a case whose files have been read. Throws for a raster that is still a file. */
export function rastersOf(withData: Case): Rasters | undefined {
  const key = groundKeyOf(withData);
  const { grid, rasters = {} } = withData;
  const isGroundNamed =
    ArrayBuffer.isView(withData[key]) && mentions({ ...withData, title: '', description: '', series: {} }, key);
  const sources = Object.entries({ ...rasters, ...(isGroundNamed && { [key]: withData[key]! }) });
  const arrays = sources.flatMap(([name, source]) => {
    if (isFormula(source)) return [];
    if (typeof source === 'function') return [[name, evaluateFunction(grid, source, 0)]];
    if (!ArrayBuffer.isView(source)) throw unreadError(`rasters.${name}`);
    return [[name, source instanceof Float64Array ? source : new Float64Array(source)]];
  });
  return arrays.length > 0 ? Object.fromEntries(arrays) : undefined;
}

/** The case with these arrays in the place of their files. */
export function withRasters<Given extends Case>(definition: Given, rasters?: Rasters): Given {
  if (!rasters) return definition;
  const key = groundKeyOf(definition);
  const { [key]: ground = definition[key], ...others } = rasters;
  return { ...definition, [key]: ground, rasters: { ...definition.rasters, ...others } };
}
