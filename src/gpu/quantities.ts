import type { Calibration } from '../case/calibration';
import { OPERATIONS } from '../expression/operations';
import type { Expression } from '../expression/tree';
import { wgslNumber, writeOperation } from '../expression/wgsl';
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
import { pressureUnit } from '../model/units';

/**
 * A value is `offset` + `factor` · what `wgsl` computes. The host keeps those two in f64: in f32 the units of a case may
 * overflow, and a density near 1 would lose its deviation.
 */
export interface ScaledWgsl {
  wgsl: string;
  offset: number;
  factor: number;
}

const scaled = (wgsl: string, factor: number, offset = 0): ScaledWgsl => ({ wgsl, factor, offset });

function variableOf(name: string, { grid, gas }: Model, { units, sigmaOffset }: Calibration): ScaledWgsl {
  const slope = SLOPES.get(name);
  if (slope) {
    const wgsl = slope.axis < grid.cells.length ? `slopes(site, ${slope.axis})[${slope.of}]` : 'f32()';
    return scaled(wgsl, (slope.of < 3 ? units.speed : units.sigma) / units.length);
  }
  const variables: Record<StateVariable, ScaledWgsl> = {
    u: scaled('flow.x', units.speed),
    v: scaled('flow.y', units.speed),
    w: scaled('flow.z', units.speed),
    density: scaled('flow.w', gas.mach ** 2 * units.sigma, density(gas, sigmaOffset)),
    densityDeviation: scaled('flow.w', units.sigma, sigmaOffset),
    pressureDeviation: scaled('pressure(flow.w)', pressureUnit(units), pressureDeviation(gas, sigmaOffset)),
    stiffness: scaled('stiffness(flow.w)', pressureUnit(units) / units.sigma),
    mach: scaled('settings.mach', Math.sqrt(units.density / units.sigma)),
    tracer: scaled('tracers[view.tracerStart + site.index]', units.tracer),
  };
  return variables[name as StateVariable];
}

const sizeOf = ({ offset, factor }: ScaledWgsl): number => Math.max(Math.abs(offset), factor);

/** WGSL for a value over `unit`. */
function inUnit({ wgsl, offset, factor }: ScaledWgsl, unit: number): string {
  return `(${wgslNumber(offset / unit)} + ${wgslNumber(factor / unit)} * ${wgsl})`;
}

/** Carries the factors of the variables through the operations that have a rule for units, out to the host. */
function withFactor(node: Expression, variable: (name: string) => ScaledWgsl): ScaledWgsl {
  if (node.kind !== 'operation')
    return node.kind === 'variable' ? variable(node.name) : scaled(wgslNumber(node.value), 1);
  const operands = node.operands.map((operand) => withFactor(operand, variable));
  const [sizes, [, exponent]] = [operands.map(sizeOf), node.operands];
  let units = sizes.map(() => 1);
  if (['+', '-', 'negate', 'abs', 'min', 'max', 'hypot'].includes(node.name))
    units = sizes.map(() => Math.max(...sizes));
  const multiplies = ['*', '/', 'sqrt'].includes(node.name) || (node.name === 'pow' && exponent.kind === 'number');
  const factor = multiplies
    ? OPERATIONS.get(node.name)!.apply(
        sizes[0],
        node.name === 'pow' ? (exponent as { value: number }).value : sizes[1],
        0,
      )
    : units[0];
  return scaled(
    writeOperation(
      node.name,
      operands.map((operand, i) => inUnit(operand, (multiplies ? sizes : units)[i])),
    ),
    factor,
  );
}

/** The function `quantity` of shaders/view/plane.wgsl, for the problem as the case states it. */
export function writeQuantity(name: QuantityName, plane: Plane, stated: Model, calibration: Calibration): ScaledWgsl {
  const value = withFactor(expressionOf(quantityOf(name), plane), (variable) =>
    variableOf(variable, stated, calibration),
  );
  return {
    ...value,
    wgsl: `fn quantity(site: Site) -> f32 {\n  let flow = flow_in(site.index);\n  return ${value.wgsl};\n}\n`,
  };
}
