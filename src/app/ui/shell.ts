import { byId, onClick } from './dom';

export type Tab = 'flow' | 'validate' | 'case';
export const TABS: Tab[] = ['flow', 'validate', 'case'];

export function showTab(tab: Tab): void {
  document.body.dataset.tab = tab;
  for (const each of TABS) byId(`tab-${each}`).ariaPressed = String(each === tab);
  byId('editor').hidden = tab !== 'case';
  byId('stage').hidden = tab === 'validate';
  byId('validation').hidden = tab !== 'validate';
}

/** Follows the system until the user chooses. */
export function setUpTheme(): void {
  const { dataset } = document.documentElement;
  const system = matchMedia('(prefers-color-scheme: dark)');
  const follow = (): void => void (dataset.theme = system.matches ? 'dark' : 'light');
  system.addEventListener('change', follow);
  follow();
  onClick('theme', () => (dataset.theme = dataset.theme === 'dark' ? 'light' : 'dark'));
}

/** Each key presses a button, or does what `actions` says. Keys that a control needs are left to it. */
export function setUpShortcuts(actions: Record<string, () => void>): void {
  const buttons = {
    ' ': 'run',
    s: 'step',
    r: 'reset',
    g: 'show-gallery',
    a: 'arrows',
    '?': 'show-help',
    1: 'tab-flow',
    2: 'tab-validate',
    3: 'tab-case',
  };
  const all = {
    ...Object.fromEntries(Object.entries(buttons).map(([key, id]) => [key, () => byId(id).click()])),
    ...actions,
  };
  onClick('show-help', () => byId<HTMLDialogElement>('help').showModal());
  addEventListener('keydown', (event) => {
    const act = all[event.key.toLowerCase()];
    const owner = `textarea, select, input:not([type]), dialog *${event.key === ' ' ? ', button, [type=checkbox]' : ''}`;
    if (!act || event.ctrlKey || event.metaKey || event.altKey || (event.target as Element).matches(owner)) return;
    event.preventDefault();
    act();
  });
}

/** Through the button, or by a drop anywhere on the page. */
export function setUpOpening(open: (file: File) => void): void {
  const input = byId<HTMLInputElement>('file');
  onClick('open-file', () => input.click());
  input.addEventListener('change', () => {
    if (input.files?.[0]) open(input.files[0]);
    input.value = '';
  });
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    open(file);
  });
}
