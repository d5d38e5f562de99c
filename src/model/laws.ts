import type { Extent } from '../common/field';
import { evaluateRows } from '../expression/rows';
import { dependencies } from '../expression/tree';
import { isExcused } from './cover';
import { velocityOf, type State } from './fields';
import type { Model } from './model';
import type { Law } from './sources';
import { inertias } from './terrain';
import { tracerOffset } from './units';
import { LEAST_FELT_FILMS } from './wetting';

/**
 * The trees of a law name the variables of the flow by `FLOW_NAMES` and `tracerName`, and the components of the source's
 * field as `INPUT` + 0, 1, …. No user can type such names. All is in the units of the case.
 */
export const INPUT = '#';
export const FLOW_NAMES = { u: '@u', v: '@v', w: '@w', density: '@density', surface: '@surface' };
export const VELOCITY_NAMES = [FLOW_NAMES.u, FLOW_NAMES.v, FLOW_NAMES.w];
export const tracerName = (tracer: number): string => `@tracer${tracer}`;
export const isFlowName = (name: string): boolean => name.startsWith('@');

/** The values of those variables, by their names: one for each cell, or one for all. */
export type FlowValues = Record<string, Float64Array | number>;

export function namesAny({ trees, definitions }: Law, names: string[]): boolean {
  const { freeVariables } = dependencies(trees, definitions);
  return names.some((name) => freeVariables.has(name));
}

export function leastFeltDepth({ water, wetting }: Model): number {
  return water?.hasFronts ? LEAST_FELT_FILMS * wetting!.film : 0;
}

/** Of a state in the terms of the model. */
export function flowValues(model: Model, { sigma: own, momentum, tracers = [] }: State<Float64Array>): FlowValues {
  const { gas, rest, units, water, wetting } = model;
  const least = leastFeltDepth(model);
  const sigma = least
    ? own.map((value, cell) => Math.max(value, (least - (rest?.[cell] ?? gas.referenceDensity)) / gas.compressibility))
    : own;
  const times = (field: Float64Array, unit: number, offset = 0): Float64Array =>
    field.map((value) => value * unit + offset);
  const velocity = velocityOf(model, own, momentum).map((component) => times(component, units.speed));
  return {
    ...Object.fromEntries(VELOCITY_NAMES.map((name, axis) => [name, velocity[axis] ?? 0])),
    [FLOW_NAMES.density]: times(inertias(model, sigma), units.density),
    [FLOW_NAMES.surface]: water
      ? sigma.map((value, cell) => water.level + units.density * (gas.mach ** 2 * value + (wetting?.lift?.[cell] ?? 0)))
      : 0,
    ...Object.fromEntries(
      tracers.map((tracer, i) => [tracerName(i), times(tracer, units.tracer, tracerOffset(units, i))]),
    ),
  };
}

/** Fluid at rest at the reference density, with each tracer at one end of its range or the other. */
export function restingFlows({ gas, water }: Model, ranges: Extent[]): FlowValues[] {
  const still = {
    ...Object.fromEntries(VELOCITY_NAMES.map((name) => [name, 0])),
    [FLOW_NAMES.density]: gas.referenceDensity,
    [FLOW_NAMES.surface]: water?.level ?? 0,
  };
  const withHigh = (isHigh: (tracer: number) => boolean): FlowValues => ({
    ...still,
    ...Object.fromEntries(ranges.map(({ lowest, highest }, i) => [tracerName(i), isHigh(i) ? highest : lowest])),
  });
  const mixed =
    ranges.length > 1 ? ranges.flatMap((_, odd) => [withHigh((i) => i === odd), withHigh((i) => i !== odd)]) : [];
  return [withHigh(() => false), ...(ranges.length > 0 ? [withHigh(() => true)] : []), ...mixed];
}

/** The force in so many cells, from the `inputs` in each. It is 0 in closed cells. */
export function applyLaw(
  { trees, definitions }: Law,
  { inputs, cells, solids }: Pick<Model, 'solids'> & { inputs: Float64Array[]; cells: number },
  flow: FlowValues,
): Float64Array[] {
  const values = [...Object.entries(flow), ...inputs.map((input, i) => [`${INPUT}${i}`, input] as const)];
  const variables = Object.fromEntries(values.map(([name, value]) => [name, () => value]));
  return evaluateRows(trees, definitions, variables, { rows: 1, columns: cells }).map((component) =>
    solids ? component.map((value, cell) => (isExcused(solids, cell, value) ? 0 : value)) : component,
  );
}
