import { formatNumber } from '../../common/format';
import { cellCount } from '../../model/grid';
import { byId } from './dom';
import type { Journal } from './journal';

const LARGE_NUMBERS = [
  [1e9, 'billion'],
  [1e6, 'million'],
] as const;

export function formatCount(count: number): string {
  const [size, word] = LARGE_NUMBERS.find(([least]) => count >= least) ?? [];
  if (count >= 1e12) return formatNumber(count, 2);
  return size ? `${formatNumber(count / size, 3)} ${word}` : Math.round(count).toLocaleString('en');
}

export function showAdapter(adapter: string): void {
  byId('adapter').textContent = adapter.replace(' (software)', '');
  byId('software').hidden = !adapter.endsWith('(software)');
}

function againstExplicit({ definition, explicitSteps }: Journal): string {
  if (definition.scheme.method === 'explicit') return 'explicit: the steps must follow the sound';
  if (definition.mach === 0) return 'no explicit scheme can run at ε = 0';
  return explicitSteps > 0 && explicitSteps < Infinity
    ? `an explicit scheme would have needed ${formatCount(Math.ceil(explicitSteps))} steps`
    : '';
}

/** The line at the foot of the page. The speed is left out where the solver shares its time with another. */
export function showStatus(journal: Journal, isAlone: boolean): void {
  const { progress, steps, recent, definition } = journal;
  const speed = Number(((cellCount(definition.grid) * recent.steps) / recent.seconds).toPrecision(3));
  byId('clock').textContent = `t = ${formatNumber(progress.time, 6)}, step ${steps.toLocaleString('en')}`;
  byId('speed').textContent = isAlone && speed > 0 ? `${formatCount(speed)} cell-steps a second` : '';
  byId('explicit').textContent = isAlone ? againstExplicit(journal) : '';
}
