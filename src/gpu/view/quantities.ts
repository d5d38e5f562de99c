import { constant, scaled, writeProgram, type ScaledWgsl } from '../../expression/scaled-wgsl';
import type { CaseTerms } from '../../model/diagnostics';
import { density, pressureDeviation } from '../../model/gas';
import type { Model } from '../../model/model';
import {
  expressionOf,
  quantityOf,
  SLOPES,
  type Plane,
  type QuantityName,
  type StateVariable,
} from '../../model/quantities';
import { pressureUnit, tracerOffset } from '../../model/units';

type Terms = Pick<CaseTerms, 'units' | 'sigmaOffset'>;

/** `tracer` is the number of the quantity's own. */
function variableOf(
  name: string,
  tracer: number,
  { grid, gas, rest, water, wetting }: Model,
  { units, sigmaOffset }: Terms,
): ScaledWgsl {
  const slope = SLOPES.get(name);
  if (slope) {
    const factor = (slope.of < 3 ? units.speed : units.sigma) / units.length;
    return slope.axis < grid.cells.length ? scaled(`slopes(site, ${slope.axis})[${slope.of}]`, factor) : constant(0);
  }
  const compression = gas.mach ** 2;
  const level = water?.level ?? 0;
  const variables: Record<StateVariable, ScaledWgsl> = {
    u: scaled('flow.x', units.speed),
    v: scaled('flow.y', units.speed),
    w: scaled('flow.z', units.speed),
    density:
      rest || wetting
        ? scaled('inertia_over(rest, flow.w)', units.density)
        : scaled('flow.w', compression * units.sigma, density(gas, sigmaOffset)),
    densityDeviation: scaled('(flow.w + lift)', units.sigma, sigmaOffset),
    pressureDeviation: scaled(
      'pressure_over(rest - settings.compressibility * lift, flow.w + lift)',
      pressureUnit(units),
      pressureDeviation(gas, sigmaOffset),
    ),
    stiffness: scaled('stiffness_over(rest, flow.w)', pressureUnit(units) / units.sigma),
    mach: constant(gas.mach),
    tracer: scaled('tracers[view.tracerStart + site.index]', units.tracer, tracerOffset(units, tracer)),
    surface: scaled('(flow.w + lift)', compression * units.sigma, level + compression * sigmaOffset),
    bed: rest
      ? scaled('(rest - settings.compressibility * lift)', -units.density, level)
      : constant(level - gas.referenceDensity),
  };
  return variables[name as StateVariable];
}

/** The function `quantity` of shaders/view/plane.wgsl, for the problem as the case states it. Its factor is positive. */
export function writeQuantity(name: QuantityName, plane: Plane, stated: Model, terms: Terms): ScaledWgsl {
  const program = { trees: [expressionOf(quantityOf(name), plane)], definitions: [] };
  const tracer = stated.tracers.indexOf(quantityOf(name).tracer ?? '');
  const { lines, values } = writeProgram(program, (variable) => variableOf(variable, tracer, stated, terms));
  const [{ wgsl, offset, factor }] = values;
  const body = [
    'let flow = flow_in(site.index);',
    'let rest = rest_at(site.index);',
    'let lift = lift_at(site.index);',
    ...lines,
    `return ${factor === 0 ? '0.0' : `${factor < 0 ? '-' : ''}${wgsl}`};`,
  ];
  return scaled(`fn quantity(site: Site) -> f32 {\n  ${body.join('\n  ')}\n}\n`, Math.abs(factor) || 1, offset);
}
