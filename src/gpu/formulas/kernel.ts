import { largestFinite } from '../../common/field';
import { cutOut, withWavesParted } from '../../expression/parts';
import { inUnit, scaled, writeProgram, type ScaledWgsl } from '../../expression/scaled-wgsl';
import { dependencies, type Program } from '../../expression/tree';
import { WGSL_NUMBERS } from '../../expression/wgsl';
import { inFluid, isExcused, type Cover } from '../../model/cover';
import { evaluateOn, sample, type FieldFunction, type Formulas } from '../../model/formulas';
import { cellCount, type Grid } from '../../model/grid';
import { FLOW_NAMES, isFlowName, tracerName, VELOCITY_NAMES } from '../../model/laws';
import { scan } from '../../model/signals';
import { timeUnit, tracerOffset } from '../../model/units';
import { LAW_RATES, surveyedSource } from '../../scheme/law-rates';
import type { Problem } from '../../scheme/problem';
import { WALL_SHARES, wallWeights } from '../../scheme/wall-weights';
import { parameter } from '../device/parameters';
import { writeFields } from '../device/transfer';
import type { Bindings, Dispatch, Workspace } from '../device/workspace';
import type { Clock } from './clock';
import { inScale, scaleOf } from './scales';

const CELLS_EACH = 8;

/** The names of the parts begin so, as no user's can. */
const SPACE = '%space';
const TIME = '%time';

/** Formulas for the GPU to evaluate at the centres of a grid, which is in the units of the case. */
export interface Task extends Program {
  grid: Grid;
  /** The formulas need not hold in a body. */
  cover?: Cover;
  /** What the trees name beside space, time and the flow. */
  arrays: Record<string, Float64Array>;
  functions: Record<string, { place: string; given: FieldFunction }>;
  /** The moments of a step for which they are needed. */
  shares: number[];
  /** The unit of each result; and how far apart two points, and two results of a point, are to lie. */
  units: number[];
  strides: [point: number, result: number];
}

/** The moments of a step for which a dispatch evaluates, and where the results of each start in their buffer. */
export type Moments = { share: number; start: number }[];

/** The state that a law is applied to. */
export interface FlowBindings extends Bindings {
  stage: GPUBuffer;
  tracers: GPUBuffer | null;
}

/** The components of some formulas as the variables `prefix` + 0, 1, … of a task. */
export function asVariables(
  { definitions, components }: Formulas,
  prefix: string,
): Pick<Task, 'definitions' | 'arrays' | 'functions'> {
  const task: ReturnType<typeof asVariables> = { definitions: [...definitions], arrays: {}, functions: {} };
  components.forEach(({ place, given }, i) => {
    if (typeof given === 'function') task.functions[prefix + i] = { place, given };
    else if ('kind' in given) task.definitions.push([prefix + i, given]);
    else task.arrays[prefix + i] = new Float64Array(given);
  });
  return task;
}

function flowVariable(name: string, { gas, rest, water, units, tracers }: Problem): ScaledWgsl {
  const compression = gas.mach ** 2 * units.density;
  if (VELOCITY_NAMES.includes(name)) return scaled(`flow[${VELOCITY_NAMES.indexOf(name)}]`, units.speed);
  if (name === FLOW_NAMES.surface) return scaled('(flow.w + lift_at(point))', compression, water!.level);
  if (name === FLOW_NAMES.density)
    return rest
      ? scaled('inertia_over(rest_at(point), flow.w)', units.density)
      : scaled('flow.w', compression, gas.referenceDensity * units.density);
  const tracer = tracers.findIndex((_, i) => tracerName(i) === name);
  return scaled(
    `tracers[turn.tracerStart + ${tracer} * CELL_COUNT + point]`,
    units.tracer,
    tracerOffset(units, tracer),
  );
}

function wallWeightTable({ stencil }: Problem): number[] {
  const { derivative } = stencil;
  return derivative.flatMap((_, last) => derivative.map((_, i) => wallWeights(stencil, last + 1)[i] ?? 0));
}

/** Cuts the parts of space alone and of time alone out of a task's formulas. */
export function cutTask(
  task: Pick<Task, 'trees' | 'definitions' | 'arrays'>,
): Record<'left' | 'ofSpace' | 'ofTime', Program> {
  const whole = withWavesParted(task);
  const space = cutOut(whole, (name) => ['x', 'y', 'z'].includes(name) || Object.hasOwn(task.arrays, name), SPACE);
  const time = cutOut(space.left, (name) => name === 't', TIME);
  return {
    left: time.left,
    ofSpace: { trees: space.parts, definitions: whole.definitions },
    ofTime: { trees: time.parts, definitions: space.left.definitions },
  };
}

/** The buffer and the dispatches of shaders/formulas/evaluate.wgsl, for one task. */
export class FormulaKernel {
  private readonly parts: GPUBuffer;
  private readonly wgsl: string;
  private readonly namesFlow: boolean;

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
    private readonly clock: Clock,
    private readonly task: Task,
  ) {
    const { grid, cover, arrays, functions, units } = task;
    const { left, ofSpace, ofTime } = cutTask(task);
    const points = cellCount(grid);
    // A function has a field for each slot of the clock.
    const slots = clock.slotOf() + 1;
    this.parts = workspace.allocate(
      'parts',
      4 * Math.max(1, points * (ofSpace.trees.length + slots * Object.keys(functions).length)),
    );
    const write = (field: number, values: Float64Array): void =>
      writeFields(workspace.device, this.parts, [values], 4 * field * points);

    const variables = new Map<string, ScaledWgsl>();
    evaluateOn(grid, ofSpace, 0, arrays).forEach((values, i) => {
      const scale = scaleOf(inFluid({ solids: cover }, values));
      write(
        i,
        inScale(values, scale).map((value, point) => (isExcused(cover, point, value) ? 0 : value)),
      );
      variables.set(SPACE + i, { ...scale, wgsl: `parts[${i} * POINTS + point]` });
    });
    const { first, scales } = clock.addSignals(ofTime);
    scales.forEach((scale, i) =>
      variables.set(TIME + i, { ...scale, wgsl: `readings[slot * SIGNALS + ${first + i}]` }),
    );
    Object.entries(functions).forEach(([name, component], i) => {
      const formulas = { definitions: [], components: [component] };
      const field = ofSpace.trees.length + i * slots;
      const unit = timeUnit(problem.units);
      const sizes = scan({ grid, solids: cover }, formulas, problem.stepRule.end * unit, ([values]) =>
        largestFinite(values),
      );
      const scale = scaleOf(Float64Array.from([0, ...sizes]));
      const writeAt = (slot: number, time: number): void =>
        write(field + slot, inScale(sample(grid, formulas, time, cover)[0], scale));
      writeAt(clock.slotOf(), surveyedSource(problem)?.law?.surveyTime ?? 0);
      clock.hostUpdates.push((time, dt) => {
        for (const share of task.shares) writeAt(clock.slotOf(share), Math.max(0, time + share * dt) * unit);
      });
      variables.set(name, { ...scale, wgsl: `parts[(${field} + slot) * POINTS + point]` });
    });

    const { lines, values } = writeProgram(left, (name) => variables.get(name) ?? flowVariable(name, problem));
    const results = `return array(${values.map((value, i) => inUnit(value, units[i])).join(', ')});`;
    const body = [...lines, results].join('\n  ').replace(WGSL_NUMBERS, (_, value: string) => parameter(Number(value)));
    this.wgsl = `const SIGNALS: i32 = FROM_HOST;\nfn formulas(point: i32, slot: i32, flow: vec4f) -> array<f32, OUTPUTS> {\n  ${body}\n}\n`;
    this.namesFlow = [...dependencies(left.trees, left.definitions).freeVariables].some(isFlowName);
  }

  evaluate(moments: Moments, results: GPUBuffer, flow?: FlowBindings, tracerStart = 0): Dispatch {
    const turn = {
      slots: moments.map(({ share }) => this.clock.slotOf(share)),
      starts: moments.map(({ start }) => start),
      moments: moments.length,
      tracerStart,
    };
    return this.dispatch('main', moments.length * cellCount(this.task.grid), {
      stage: null,
      tracers: null,
      ...flow,
      results,
      turn,
    });
  }

  /** Of a force, in a new state: see src/scheme/law-rates.ts. */
  survey(flow: FlowBindings, tracerStart: number): Dispatch {
    const turn = { slots: [this.clock.slotOf()], starts: [], moments: 1, tracerStart };
    return this.dispatch('survey', Math.ceil(cellCount(this.task.grid) / CELLS_EACH), { ...flow, turn });
  }

  private dispatch(entryPoint: string, invocations: number, bindings: Bindings): Dispatch {
    const { grid, trees, strides } = this.task;
    return this.workspace.dispatch({
      shader: 'formulas/evaluate',
      entryPoint,
      invocations,
      constants: {
        ...LAW_RATES,
        CELLS_EACH,
        WALL_SHARES,
        WALL_WEIGHTS: wallWeightTable(this.problem),
        POINTS: cellCount(grid),
        OUTPUTS: trees.length,
        NAMES_FLOW: this.namesFlow,
        POINT_STRIDE: strides[0],
        OUTPUT_STRIDE: strides[1],
        SIGNALS: this.clock.signalCount,
      },
      generated: { formulas: this.wgsl },
      bindings: { ...bindings, parts: this.parts, readings: this.clock.buffers().readings },
    });
  }
}
