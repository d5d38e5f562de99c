import { byId, onClick } from './dom';

export const TABS = ['flow', 'compare', 'validate', 'case'] as const;
export type Tab = (typeof TABS)[number];

export function showTab(tab: Tab): void {
  document.body.dataset.tab = tab;
  for (const each of TABS) byId(`tab-${each}`).ariaPressed = String(each === tab);
  byId('editor').hidden = tab !== 'case';
  byId('stage').hidden = tab === 'validate';
  byId('validation').hidden = tab !== 'validate';
  byId('comparison').hidden = tab !== 'compare';
}

/** Says that the page is at work; with no text, that it is done. An empty stage gets a larger sign. */
export function showBusy(text?: string, isEmpty = false): void {
  document.body.ariaBusy = String(text !== undefined);
  Object.assign(byId('busy'), { hidden: text === undefined, className: isEmpty ? 'large' : '' });
  byId('busy-text').textContent = text ?? '';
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

/** Through the button, or by a drop anywhere on the page. */
export function setUpFileChooser(open: (files: File[]) => void): void {
  const input = byId<HTMLInputElement>('file');
  onClick('open-file', () => input.click());
  input.addEventListener('change', () => {
    if (input.files?.length) open([...input.files]);
    input.value = '';
  });
  addEventListener('dragover', (event) => event.preventDefault());
  const onDrop = (event: DragEvent): void => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    // The editor would paste the file.
    event.stopPropagation();
    open([...event.dataTransfer.files]);
  };
  addEventListener('drop', onDrop, { capture: true });
}
