import { byId } from './dom';

const BUTTONS = {
  ' ': 'run',
  s: 'step',
  r: 'reset',
  g: 'show-gallery',
  a: 'arrows',
  l: 'streamlines',
  '?': 'show-help',
  1: 'tab-flow',
  2: 'tab-validate',
  3: 'tab-case',
  4: 'tab-compare',
};

/** What takes every key. */
const TYPING = '[contenteditable], input:not([type]), dialog[open] *';

/** Each key presses a button, or does what `actions` says. Keys that a control needs are left to it. */
export function setUpShortcuts(actions: Record<string, () => void>): void {
  const all = {
    ...Object.fromEntries(Object.entries(BUTTONS).map(([key, id]) => [key, () => byId(id).click()])),
    ...actions,
  };
  // A control has its keys if the keyboard has reached it, but not if it merely kept the focus after a click.
  let cameByTab = false;
  addEventListener('pointerdown', () => (cameByTab = false), { capture: true });
  addEventListener('keydown', (event) => {
    cameByTab ||= event.key === 'Tab';
    const act = all[event.key.toLowerCase()];
    const target = event.target as HTMLElement;
    const isSpace = event.key === ' ';
    const isNeeded =
      target.matches(TYPING) ||
      (isSpace ? cameByTab && target.matches('button, select, summary, [type=checkbox]') : target.matches('select'));
    if (!act || event.ctrlKey || event.metaKey || event.altKey || isNeeded) return;
    event.preventDefault();
    // Firefox presses a button when the key comes up, whatever happened as it went down.
    if (isSpace && target.matches('button, summary, [type=checkbox]')) target.blur();
    act();
  });
}
