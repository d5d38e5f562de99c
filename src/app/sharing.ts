import type { App } from './app';
import { encodeLink } from './cases/link';
import { filesNamedBy } from './cases/named-files';
import type { ExportedFile } from './engine/protocol';
import { download } from './page/downloads';
import { showNotice } from './page/notice';

// What leaves the page is what the user sees in it, and a notice says so wherever that could be in doubt.

export const DOWNLOADS = ['case', 'fields', 'figure', 'checkpoint', 'map'] as const satisfies (
  ExportedFile | 'case' | 'figure'
)[];

function describeFiles(text: string): string | undefined {
  const files = filesNamedBy(text);
  return files.length > 0 ? `not ${files.join(' or ')}: send ${files.length > 1 ? 'those' : 'that'} along.` : undefined;
}

export async function copyLink(app: App): Promise<void> {
  app.writeLink();
  const { shared, draft, player } = app;
  if (!shared) return showNotice('There is no case to link to yet.', 'note');
  const link = new URL(encodeLink({ ...shared, text: draft ?? shared.text }), location.href).href;
  const isCopied = await Promise.resolve(navigator.clipboard?.writeText(link).then(() => true)).catch(() => false);
  const files = describeFiles((isCopied && draft) || shared.text);
  const sentences = [
    isCopied ? 'The link is copied.' : 'Copy the link from the address bar.',
    draft !== undefined &&
      (isCopied ? 'It has your edit, which is not applied here yet.' : 'It lacks your edit until you apply that.'),
    files ? `It holds the case, but ${files}` : draft === undefined && 'It holds the whole case.',
    player.shown?.mark && 'It starts from t = 0: a checkpoint keeps the flow as it is now.',
  ];
  showNotice(sentences.filter(Boolean).join(' '), 'note');
}

function saveCase({ shared, draft, stem }: App): (string | false | undefined)[] {
  const text = draft ?? shared?.text;
  if (text === undefined) return ['There is no case to download yet.'];
  download(`${stem}.yaml`, new Blob([text]));
  const files = describeFiles(text);
  return [
    draft !== undefined && 'The file has your edit, which is not applied here yet.',
    files && `It holds the case, but ${files}`,
  ];
}

function saveRun({ player, draft }: App, what: ExportedFile | 'figure'): (string | false)[] {
  const run = player.shown;
  if (!run) return ['There is no run to download yet.'];
  player.save(what);
  const whose = run.slot === 'compare' ? `Compare’s run of “${run.labels[0]}”` : 'Validate’s run on the GPU';
  return [
    run.slot !== 'flow' && what !== 'figure' && `The file is of ${whose}, not of the run in Flow.`,
    draft !== undefined && 'Your edit is not applied yet, so the file is of the case without it.',
  ];
}

export function save(app: App, what: (typeof DOWNLOADS)[number]): void {
  const sentences = (what === 'case' ? saveCase(app) : saveRun(app, what)).filter(Boolean);
  if (sentences.length > 0) showNotice(sentences.join(' '), 'note');
}
