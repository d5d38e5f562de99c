import { greatest } from 'd3-array';
import { largestFinite, largestMagnitude, type Extent } from '../common/field';
import type { State } from './fields';
import { sample } from './formulas';
import { cellCount } from './grid';
import { applyLaw, flowValues, restingFlows, VELOCITY_NAMES, type FlowValues } from './laws';
import type { Model } from './model';
import { scan } from './signals';
import { definitionOf, placeOf, type Source } from './sources';
import { timeUnit } from './units';

/** With the largest sizes of its field up to the time `end`: for a law, on fluid at rest whose tracers have these ranges. */
export function withStrength(source: Source, model: Model, end: number, tracerRanges: Extent[]): Source {
  const { field, law } = source;
  if (!field) return source;
  const flows = restingFlows(model, tracerRanges);
  const moving = { ...flows[0], ...Object.fromEntries(VELOCITY_NAMES.map((name) => [name, 1])) };
  const samples = scan(placeOf(source, model), field, end, (inputs, cells, time) => {
    if (!law) return { time, forces: [inputs.map(largestMagnitude)], response: 0 };
    // A law need not hold in a state that the flow never has.
    const [stirred, ...still] = [moving, ...flows].map((flow) =>
      applyLaw(law, { inputs, cells, solids: model.solids }, flow),
    );
    const changes = stirred.map((component, axis) =>
      largestFinite(component.map((value, cell) => value - (still[0][axis][cell] || 0))),
    );
    return { time, forces: still.map((force) => force.map(largestFinite)), response: Math.max(...changes) };
  });
  const sizes = samples.flatMap(({ forces }) => forces);
  return {
    ...source,
    strength: sizes[0].map((_, axis) => Math.max(...sizes.map((size) => size[axis]))),
    law: law && { ...law, surveyTime: greatest(samples, ({ response }) => response)!.time },
  };
}

/** A source's `field` at the cell centres, in the units of the case. The time is in those of the model. */
export function givenAt(source: Source, model: Model, time: number): Float64Array[] {
  const { grid, solids } = placeOf(source, model);
  return source.field ? sample(grid, source.field, time * timeUnit(model.units), solids) : [];
}

/** What a source is given in each cell, in the units of the model: `given` itself, or what its law makes of that and of the flow. */
export function fieldFrom(source: Source, model: Model, given: Float64Array[], flow?: FlowValues): Float64Array[] {
  const unit = definitionOf(source).unit(model.units);
  const place = { inputs: given, cells: cellCount(model.grid), solids: model.solids };
  return (source.law ? applyLaw(source.law, place, flow!) : given).map((values) => values.map((value) => value / unit));
}

export function fieldIn(
  source: Source,
  model: Model,
  given: Float64Array[],
  state: () => State<Float64Array>,
): Float64Array[] {
  return fieldFrom(source, model, given, source.law && flowValues(model, state()));
}
