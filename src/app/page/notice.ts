import { byId, onClick } from './dom';

interface Remedy {
  label: string;
  act: () => void;
}

export function clearNotice(): void {
  byId('notice').hidden = true;
}

/** A long note shows only its first lines, lest it hide the picture. */
function fold(isFolded: boolean): void {
  const text = byId('notice-text');
  text.classList.toggle('folded', isFolded);
  byId('notice-more').hidden = !isFolded || text.scrollHeight <= text.clientHeight + 1;
}

/** A banner. It lies over the page, so that nothing moves under a finger when it comes or goes. */
export function showNotice(text: string, tone: 'error' | 'note' = 'error', remedy?: Remedy): void {
  byId('notice').hidden = false;
  byId('notice').dataset.tone = tone;
  byId('notice-text').textContent = text;
  Object.assign(byId('notice-action'), { hidden: !remedy, textContent: remedy?.label ?? '', onclick: remedy?.act });
  fold(tone === 'note');
}

onClick('notice-more', () => fold(false));
onClick('notice-close', clearNotice);
