import { formatDuration, formatNumber } from '../../common/format';
import { describeScheme } from '../../render/captions';
import type { Rival } from '../cases/rivals';
import { byId, element, fillSelect } from '../page/dom';
import type { Journal } from '../page/journal';

function keptEnergy({ points }: Journal): string {
  const { sample, first } = points.at(-1) ?? {};
  if (!sample || !first) return '';
  const share = first.kineticEnergy > 0 ? ` (${((100 * sample.kineticEnergy) / first.kineticEnergy).toFixed(1)}%)` : '';
  return formatNumber(sample.kineticEnergy) + share;
}

const ROWS: Record<string, (journal: Journal) => string> = {
  Scheme: ({ definition }) => describeScheme(definition).replace('explicit ', ''),
  Time: ({ progress }) => formatNumber(progress.time),
  Steps: ({ steps }) => steps.toLocaleString('en'),
  'Mean Δt': ({ progress, steps }) => (steps > 0 ? formatNumber(progress.time / steps, 3) : ''),
  'Cost, in solver time': ({ seconds }) => formatDuration(seconds),
  'Kinetic energy': keptEnergy,
};

/** Offers the rivals of a case, and returns the one that is chosen: `wanted` if it is among them. */
export function chooseRival(rivals: Rival[], wanted = byId<HTMLSelectElement>('rival').value): Rival {
  const chosen = rivals.find(({ key }) => key === wanted) ?? rivals[0];
  fillSelect(
    byId('rival'),
    rivals.map(({ key, label }) => [key, label]),
    chosen.key,
  );
  return chosen;
}

/** What each of two schemes has spent, and what it has kept. */
export function showTally(labels: string[], journals: Journal[]): void {
  const head = element('tr', {}, ...['', ...labels].map((label) => element('th', { scope: 'col' }, label)));
  const rows = Object.entries(ROWS).map(([title, cellOf]) =>
    element(
      'tr',
      {},
      element('th', { scope: 'row' }, title),
      ...journals.map((journal) => element('td', {}, cellOf(journal))),
    ),
  );
  byId('tally').replaceChildren(head, ...rows);
}
