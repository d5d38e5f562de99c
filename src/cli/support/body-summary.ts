import type { BodyResults, BodyStatistics, StatedReference } from '../../analysis/body-results';
import type { Coefficients } from '../../analysis/load-signals';
import { isWater } from '../../case/equations';
import type { Case } from '../../case/schema';
import { formatEstimate, formatNumber } from '../../common/format';
import { formatTable } from './print';
import type { RunSummary } from './solve';

const formatPoint = (point: number[]): string => `(${point.map((place) => formatNumber(place, 7)).join(', ')})`;

function describeDirection(direction: number[]): string {
  if (direction[0] === 1) return '';
  if (direction.length === 3) return ` along (${direction.map((part) => formatNumber(part, 3)).join(', ')})`;
  return ` at ${formatNumber((Math.atan2(direction[1], direction[0]) * 180) / Math.PI, 3)}° to x`;
}

function describeReference(name: string, reference: StatedReference, definition: Case): string {
  const { length, area, speed, density, direction, point, reynolds, mach } = reference;
  const [amount, waves] = isWater(definition) ? ['depth', 'Froude'] : ['density', 'Mach'];
  const sizes = [
    `length ${formatNumber(length!)}`,
    ...(point.length === 3 || area !== length ? [`area ${formatNumber(area!)}`] : []),
    `speed ${formatNumber(speed!)}${describeDirection(direction!)}`,
    `${amount} ${formatNumber(density!)}`,
  ];
  const viscous = reynolds ? `Reynolds number ${formatNumber(reynolds, 3)}` : 'no viscosity (Reynolds number ∞)';
  return `${name}: ${viscous}, ${waves} number ${formatNumber(mach!, 3)}\n  Reference: ${sizes.join(', ')}; moment about ${formatPoint(point)}, anticlockwise`;
}

function describeBehaviour({ behaviour, from, to, periods, strouhal }: BodyStatistics): string {
  const span = `from t = ${formatNumber(from)} to ${formatNumber(to)}`;
  if (behaviour === 'periodic')
    return `Strouhal number ${formatEstimate(strouhal!.value, strouhal!.uncertainty)}. All is over ${periods} whole periods, ${span}.`;
  if (behaviour === 'irregular') return `The loads swing unevenly. The means are ${span}.`;
  return `The loads ${behaviour === 'steady' ? 'are steady' : 'are still changing'}; ± is what they may yet change in time.`;
}

function formatCoefficients(name: string, results: BodyResults): string {
  const last = results.coefficients[name];
  const parts = results.coefficientParts[name];
  const statistics = results.statistics[name];
  const swings = statistics.behaviour === 'periodic';
  const isViscous = results.references[name].reynolds !== undefined;
  const lasting = swings || statistics.behaviour === 'irregular' ? 'mean' : 'value';
  const rows = (Object.keys(last) as (keyof Coefficients)[]).map((key) => {
    const { mean, uncertainty, amplitude, amplitudeUncertainty } = statistics[key]!;
    const ofStep = [last[key], ...(isViscous ? [parts.pressure[key], parts.friction[key]] : [])];
    return [
      `  ${key}`,
      formatEstimate(mean, uncertainty),
      ...(swings ? [formatEstimate(amplitude!, amplitudeUncertainty!)] : []),
      ...ofStep.map((value) => (value === undefined ? '' : formatNumber(value))),
    ];
  });
  const headings = [
    lasting,
    ...(swings ? ['amplitude'] : []),
    'last step',
    ...(isViscous ? ['by pressure', 'by friction'] : []),
  ];
  return `${formatTable([['  Coefficient', ...headings], ...rows])}\n  ${describeBehaviour(statistics)}`;
}

/** A paragraph for each body that has coefficients, and a line for those that have none, unless they stand in a flood. */
export function formatBodies(summary: RunSummary, definition: Case): string[] {
  const results = summary as BodyResults;
  const names = Object.keys(results.references);
  const lacking = names.filter((name) => !(name in results.coefficients));
  const which = lacking.length > 3 ? `${lacking.length} bodies` : lacking.join(' or ');
  return [
    ...names
      .filter((name) => name in results.coefficients)
      .map(
        (name) =>
          `${describeReference(name, results.references[name], definition)}\n${formatCoefficients(name, results)}`,
      ),
    ...(lacking.length > 0 && !summary.flooded
      ? [
          `No stream is evident for ${which}, so there are no coefficients. For those, give bodies.${lacking[0]}.reference.speed.`,
        ]
      : []),
  ];
}
