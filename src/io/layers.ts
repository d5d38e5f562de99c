import type { Case } from '../case/schema';
import type { Field } from '../common/field';
import { meanName } from '../model/averages';
import { FLOOD_FIELDS, FLOW_FIELDS, WATER_FORMS, type Fields } from '../model/fields';
import { AXIS_NAMES } from '../model/grid';
import type { Problem } from '../scheme/problem';
import { fieldArrays } from './npz';

/** A field with one value a cell, as GIS wants it: a scalar, or one component of a vector. */
export interface Layer {
  name: string;
  /** The array of a result that it is, or is a component of. */
  field: string;
  axis?: number;
  /** NaN outside the terrain's data. */
  values: Field;
}

export function layerName(field: string, axis?: number): string {
  return axis === undefined ? field : `${field}_${AXIS_NAMES[axis]}`;
}

/** What gets a GeoTIFF. A frame leaves what is kept over the run to the final result, unless the case asks for it. */
export function mappedFields({ output, equations, tracers = {} }: Case, isFrame = false): string[] {
  const usual =
    equations === 'shallow-water'
      ? [...WATER_FORMS, 'speed', ...(isFrame ? [] : FLOOD_FIELDS)]
      : ['density', 'pressureDeviation', 'velocity'];
  return output?.fields ?? [...usual, ...Object.keys(tracers)];
}

/** These fields, with the arrays that a result may have for them: their averages, and the errors. */
export function withCompanions(wanted: string[]): string[] {
  const errors = wanted.includes('error') ? ['velocityError', 'surfaceError', 'densityDeviationError'] : [];
  return [...wanted, ...wanted.map(meanName), ...errors];
}

/** The arrays of `fieldArrays`. Unless they are `wanted`, water goes without those of a gas. */
export function layersOf(problem: Problem, fields: Fields, wanted?: string[], exact?: Partial<Fields>): Layer[] {
  const { grid, water, tracers } = problem;
  const usual = [...(water ? [...WATER_FORMS, 'velocity', ...FLOOD_FIELDS] : FLOW_FIELDS), ...tracers];
  const outside = water?.outside;
  return fieldArrays(problem, fields, wanted ?? usual, exact).flatMap(({ name: field, shape, parts }) =>
    parts.map((part, i) => {
      const axis = shape.length > grid.cells.length ? i : undefined;
      const values = outside ? part.map((value, cell) => (outside[cell] ? NaN : value)) : part;
      return { name: layerName(field, axis), field, axis, values };
    }),
  );
}
