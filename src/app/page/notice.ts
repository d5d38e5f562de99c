import { byId, onClick } from './dom';

interface Remedy {
  label: string;
  act: () => void;
}

export function clearNotice(): void {
  byId('notice').hidden = true;
}

/** A banner. It lies over the page, so that nothing moves under a finger when it comes or goes. */
export function showNotice(text: string, tone: 'error' | 'note' = 'error', remedy?: Remedy): void {
  byId('notice').hidden = false;
  byId('notice').dataset.tone = tone;
  byId('notice-text').textContent = text;
  Object.assign(byId('notice-action'), { hidden: !remedy, textContent: remedy?.label ?? '', onclick: remedy?.act });
}

onClick('notice-close', clearNotice);
