import { isWater } from '../../case/equations';
import { formatNumber } from '../../common/format';
import { lengthUnitOf } from '../../model/unit-names';
import { byId, element } from '../page/dom';
import type { Journal } from '../page/journal';

const MOST_GAUGES = 3;

const fixed = (value: number): string =>
  (Math.abs(value) < 100 ? value.toFixed(3) : formatNumber(value, 3)).replace('-', '−');

const formatReynolds = (reynolds: number): string => formatNumber(Number(reynolds.toPrecision(3)), 7);

/** Of the last body in a stream, if there is one. */
function bodyReadings({ definition, references, points }: Journal): string[][] {
  const [body, reference] = Object.entries(references).findLast(([, { speed }]) => speed) ?? [];
  if (!reference) {
    const { viscosity } = definition;
    const meaning = 'The Reynolds number of a length of 1 at a speed of 1, in the units of the case';
    return viscosity && !isWater(definition) ? [['Re (L = U = 1)', formatReynolds(1 / viscosity), meaning]] : [];
  }
  const { drag, lift } = points.at(-1)?.sample.coefficients[body!] ?? {};
  return [
    ...(Object.keys(references).length > 1 ? [[`${body}:`, '', 'The last body']] : []),
    [
      'Cd',
      drag === undefined ? '–' : fixed(drag),
      `The drag of ${body}, over ρU²/2 and an area of ${formatNumber(reference.area!)}`,
    ],
    ['Cl', lift === undefined ? '–' : fixed(lift), 'Its lift, likewise'],
    [
      'Re',
      reference.reynolds ? formatReynolds(reference.reynolds) : '∞',
      `The Reynolds number, by a speed of ${formatNumber(reference.speed!)} and a length of ${formatNumber(reference.length!)}`,
    ],
    [isWater(definition) ? 'Froude' : 'Mach', formatNumber(reference.mach!, 3), 'That of the stream'],
  ];
}

function gaugeReadings({ definition, points }: Journal): string[][] {
  const gauges = isWater(definition) ? Object.entries(points.at(-1)?.sample.probes ?? {}) : [];
  return gauges
    .slice(-MOST_GAUGES)
    .map(([name, { depth }]) => [name, `${depth.toFixed(2)} ${lengthUnitOf(definition) ?? ''}`, 'The depth there']);
}

/** The line under the picture, with the numbers that a run is for. */
export function showReadings(journal: Journal): void {
  byId('readings').replaceChildren(
    ...[...bodyReadings(journal), ...gaugeReadings(journal)].map(([label, value, title]) =>
      element('span', { title }, `${label} `, element('b', {}, value)),
    ),
  );
}
