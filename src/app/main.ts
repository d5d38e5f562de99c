import { messageOf } from '../common/errors';
import type { AdapterDescription } from '../gpu/device/adapter';
import { App } from './app';
import { keptFiles } from './cases/file-store';
import { decodeLink } from './cases/link';
import { firstCase, showcase } from './cases/showcase';
import { newName, presentEntry } from './cases/trail';
import type { News } from './engine/protocol';
import { byId, onClick } from './page/dom';
import { setUpRecording } from './page/downloads';
import { setUpGallery } from './gallery/gallery';
import { showNotice } from './page/notice';
import { setUpFileChooser, setUpTheme, showBusy, showTab, TABS } from './page/shell';
import { setUpShortcuts } from './page/shortcuts';
import { copyLink, DOWNLOADS, save } from './sharing';

/** Opens what the address holds, or else the first case. */
async function followAddress(app: App, adapter?: AdapterDescription, note?: string): Promise<void> {
  const address = location.hash;
  const entry = presentEntry();
  let shared;
  try {
    shared = decodeLink(address);
  } catch (error) {
    note = messageOf(error);
  }
  const files = entry?.fileKeys?.length ? await keptFiles(entry.fileKeys) : entry?.files;
  if (location.hash !== address) return;
  if (!entry) app.views.tools.choose(shared ? 'look' : 'stir');
  app.goTo({ ...(shared ?? firstCase(adapter)), name: entry?.name ?? newName(), files, starts: true, note });
}

function start(engine: Worker, adapter?: AdapterDescription, note?: string): void {
  const app = new App(engine, adapter);
  const { flowView } = app.views;
  const showBuiltIn = (name: string): void => app.open({ ...showcase(name, adapter), starts: true });
  setUpGallery(showBuiltIn);
  setUpRecording(flowView.canvas, () => app.stem);
  setUpFileChooser((files) => void app.openFiles(files).catch((error: unknown) => showNotice(messageOf(error))));
  const zoomIn = (): void => flowView.steering.magnify(1.5);
  setUpShortcuts({
    f: () => flowView.display.nextQuantity(),
    '+': zoomIn,
    '=': zoomIn,
    '-': () => flowView.steering.magnify(1 / 1.5),
    0: () => flowView.steering.fit(),
  });
  for (const tab of TABS) onClick(`tab-${tab}`, () => app.switchTo(tab));
  for (const what of DOWNLOADS) {
    onClick(`download-${what}`, () => {
      byId('downloads').hidePopover();
      save(app, what);
    });
  }
  onClick('lesson', () => {
    byId<HTMLSelectElement>('rival').replaceChildren(new Option('explicit'));
    showBuiltIn('gresho');
  });
  onClick('reset', () => app.reset());
  onClick('copy-link', () => void copyLink(app));
  addEventListener('popstate', () => void followAddress(app, adapter));
  void followAddress(app, adapter, note);
}

function explainAbsence(reason?: string): string {
  if (!isSecureContext) return 'Browsers allow WebGPU only on https pages and on localhost, and this page is neither.';
  if (!('gpu' in navigator)) return 'This browser has no WebGPU. A recent Chrome, Edge, Safari or Firefox has.';
  return `${reason} The GPU may be blocked or its driver too old; in Chrome, chrome://gpu says why.`;
}

setUpTheme();
// On a phone the plots come after the parameters, and should not be far.
byId<HTMLDetailsElement>('scheme').open = innerWidth > 760;
showTab('flow');
onClick('show-help', () => byId<HTMLDialogElement>('help').showModal());
const engine = new Worker(new URL('./engine/worker.ts', import.meta.url), { type: 'module' });
engine.onerror = () => {
  showBusy();
  showNotice('The solver could not start. The app must come from a web server, not from a file on disk.');
};
engine.onmessage = ({ data: news }: MessageEvent<News>) => {
  if (news.kind !== 'adapter') return;
  const note = `${explainAbsence(news.reason)}\nThe CPU solves instead. It gives the same results, only more slowly.`;
  start(engine, news.adapter, news.adapter ? undefined : note);
};
