import { byId, onClick } from './dom';

interface Remedy {
  label: string;
  act: () => void;
}

export function clearNotice(): void {
  byId('notice').hidden = true;
}

/** A banner above the picture. */
export function showNotice(text: string, tone: 'error' | 'note' = 'error', remedy?: Remedy): void {
  byId('notice').hidden = false;
  byId('notice').dataset.tone = tone;
  byId('notice-text').textContent = text;
  Object.assign(byId('notice-action'), { hidden: !remedy, textContent: remedy?.label ?? '', onclick: remedy?.act });
}

onClick('notice-close', clearNotice);
