import { decodeCaseFile, MOST_CASE_BYTES } from '../case/decode';
import { messageOf } from '../common/errors';
import type { AdapterDescription } from '../gpu/device/adapter';
import { blobSource } from '../io/bytes';
import { parseCheckpoint } from '../io/checkpoint';
import { isZip } from '../io/zip';
import { App } from './app';
import { decodeLink } from './cases/link';
import { FIRST_CASE, showcaseText, tellingQuantity } from './cases/showcase';
import type { News } from './engine/protocol';
import { byId, onClick } from './ui/dom';
import { setUpRecording } from './ui/downloads';
import { setUpGallery } from './ui/gallery';
import { showNotice } from './ui/notice';
import { setUpOpening, setUpShortcuts, setUpTheme, showTab, TABS } from './ui/shell';

function report(error: unknown): void {
  showNotice(messageOf(error));
}

async function copyLink(app: App): Promise<void> {
  history.replaceState(null, '', app.link());
  const copied = await Promise.resolve(navigator.clipboard?.writeText(location.href).then(() => true)).catch(
    () => false,
  );
  showNotice(
    copied
      ? 'The link is copied. It holds the whole case.'
      : 'Copy the link from the address bar. It holds the whole case.',
    'note',
  );
}

/** A case file, or a checkpoint. */
async function openFile(app: App, file: File): Promise<void> {
  const head = await blobSource(file).read(0, MOST_CASE_BYTES + 1);
  if (isZip(head)) app.resume(await parseCheckpoint(blobSource(file), file.name));
  else app.open({ text: decodeCaseFile(head, file.name) });
}

function start(engine: Worker, adapter?: AdapterDescription): void {
  const app = new App(engine, adapter);
  const showBuiltIn = (name: string): void =>
    app.open({ text: showcaseText(name, adapter), quantity: tellingQuantity(name) });
  const followLink = (): void => {
    try {
      const shared = decodeLink(location.hash);
      if (shared) app.open(shared);
      else showBuiltIn(FIRST_CASE);
    } catch (error) {
      showBuiltIn(FIRST_CASE);
      report(error);
    }
  };

  const { flowView } = app;
  setUpGallery(showBuiltIn);
  setUpRecording(flowView.canvas, () => app.stem);
  setUpOpening((file) => void openFile(app, file).catch(report));
  const zoomIn = (): void => flowView.zoom.by(1.5);
  setUpShortcuts({
    f: () => flowView.nextQuantity(),
    '+': zoomIn,
    '=': zoomIn,
    '-': () => flowView.zoom.by(1 / 1.5),
    0: () => flowView.zoom.fit(),
  });
  for (const tab of TABS) onClick(`tab-${tab}`, () => app.switchTo(tab));
  for (const what of ['case', 'fields', 'figure', 'checkpoint'] as const) {
    onClick(`download-${what}`, () => {
      byId('downloads').hidePopover();
      app.save(what);
    });
  }
  onClick('reset', () => app.reset());
  onClick('copy-link', () => void copyLink(app));
  addEventListener('hashchange', followLink);
  followLink();
}

function explainAbsence(reason?: string): string {
  if (!isSecureContext) return 'Browsers allow WebGPU only on https pages and on localhost, and this page is neither.';
  if (!('gpu' in navigator)) return 'This browser has no WebGPU. A recent Chrome, Edge, Safari or Firefox has.';
  return `${reason} The GPU may be blocked or its driver too old; in Chrome, chrome://gpu says why.`;
}

setUpTheme();
showTab('flow');
const engine = new Worker(new URL('./engine/worker.ts', import.meta.url), { type: 'module' });
engine.onerror = () =>
  showNotice('The solver could not start. The app must come from a web server, not from a file on disk.');
engine.onmessage = ({ data: news }: MessageEvent<News>) => {
  if (news.kind !== 'adapter') return;
  if (news.adapter) return start(engine, news.adapter);
  byId('adapter').textContent = 'No GPU';
  const message = `${explainAbsence(news.reason)}\nThe CPU solver gives the same results, only more slowly.`;
  showNotice(message, 'note', { label: 'Use the CPU solver', act: () => start(engine) });
};
