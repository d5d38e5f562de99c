import { InputError } from '../common/errors';
import { DENSITY_FORMS, WATER_FORMS } from '../model/fields';
import type { Flow } from './schema';

export function refuseIf(condition: unknown, message: string): void {
  if (condition) throw new InputError(message);
}

export function checkAxes(place: string, entries: unknown, dimensions: number): void {
  if (Array.isArray(entries) && entries.length !== dimensions) {
    throw new InputError(
      `${place} needs one entry an axis: grid.cells has ${dimensions}, but ${place} has ${entries.length}`,
    );
  }
}

export const MOTION_FORMS = ['velocity', 'momentum'] as const;

/** A flow gives its density in at most one form, and its motion too. */
export function checkForms(place: string, flow: Flow, dimensions: number): void {
  for (const keys of [[...DENSITY_FORMS, ...WATER_FORMS], MOTION_FORMS]) {
    const given = keys.filter((key) => flow[key] !== undefined);
    refuseIf(given.length > 1, `${place} has both ${given[0]} and ${given[1]}; give only one`);
  }
  for (const key of MOTION_FORMS) checkAxes(`${place}.${key}`, flow[key], dimensions);
}
