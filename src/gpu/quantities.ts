import { wgslNumber, writeWgsl } from '../expression/wgsl';
import { density, pressureDeviation } from '../model/gas';
import type { Model } from '../model/model';
import {
  expressionOf,
  quantityOf,
  SLOPES,
  type Plane,
  type QuantityName,
  type StateVariable,
} from '../model/quantities';

/** A value is `offset` + `factor` · what `wgsl` computes. In f32, a density near 1 would lose its deviation. */
export interface ScaledWgsl {
  wgsl: string;
  offset: number;
  factor: number;
}

const plain = (wgsl: string): ScaledWgsl => ({ wgsl, offset: 0, factor: 1 });

/** `gas` is that of the case, whose σ exceeds the solver's by `sigmaOffset`. */
function variableOf(name: string, { grid, gas }: Model, sigmaOffset: number): ScaledWgsl {
  const slope = SLOPES.get(name);
  if (slope) return plain(slope.axis < grid.cells.length ? `slopes(site, ${slope.axis})[${slope.of}]` : 'f32()');
  const variables: Record<StateVariable, ScaledWgsl> = {
    u: plain('flow.x'),
    v: plain('flow.y'),
    w: plain('flow.z'),
    density: { wgsl: 'flow.w', offset: density(gas, sigmaOffset), factor: gas.mach ** 2 },
    densityDeviation: { wgsl: 'flow.w', offset: sigmaOffset, factor: 1 },
    pressureDeviation: { wgsl: 'pressure(flow.w)', offset: pressureDeviation(gas, sigmaOffset), factor: 1 },
    stiffness: plain('stiffness(flow.w)'),
    mach: plain('settings.mach'),
    tracer: plain('tracers[view.tracerStart + site.index]'),
  };
  return variables[name as StateVariable];
}

/** The function `quantity` of shaders/view/plane.wgsl. A formula that is one variable leaves its offset to the host. */
export function writeQuantity(name: QuantityName, plane: Plane, stated: Model, sigmaOffset: number): ScaledWgsl {
  const expression = expressionOf(quantityOf(name), plane);
  const whole = (variable: string): string => {
    const { wgsl, offset, factor } = variableOf(variable, stated, sigmaOffset);
    return `(${wgslNumber(offset)} + ${wgslNumber(factor)} * ${wgsl})`;
  };
  const value =
    expression.kind === 'variable'
      ? variableOf(expression.name, stated, sigmaOffset)
      : plain(writeWgsl(expression, whole));
  return {
    ...value,
    wgsl: `fn quantity(site: Site) -> f32 {\n  let flow = flow_in(site.index);\n  return ${value.wgsl};\n}\n`,
  };
}
