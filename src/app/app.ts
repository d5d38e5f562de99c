import { stringify } from 'yaml';
import { parseCase, type Overrides } from '../case/parse';
import type { Case } from '../case/schema';
import { messageOf } from '../common/errors';
import type { AdapterDescription } from '../gpu/device/adapter';
import { caption } from '../render/pictures';
import { inRows } from '../render/plot/figure';
import type { Checkpoint } from '../simulation';
import { editCaseText } from './cases/case-text';
import { encodeLink, type Shared } from './cases/link';
import type { Mode, News, Picture, Request } from './engine/protocol';
import { byId } from './ui/dom';
import { download, downloadFigure, fileStem } from './ui/downloads';
import { Editor } from './ui/editor';
import { FlowView } from './ui/flow-view';
import { History } from './ui/history';
import { clearNotice, showNotice } from './ui/notice';
import { Parameters } from './ui/parameters';
import { showTab, type Tab } from './ui/shell';
import { Status } from './ui/status';
import { Transport } from './ui/transport';
import { Validation } from './ui/validation';

interface Run extends Shared {
  number: number;
  definition: Case;
  mode: Mode;
  /** Whether it should start as soon as it has loaded. */
  starts: boolean;
}

/** Keeps the page and the engine in step. The text of the case is the one source of every parameter. */
export class App {
  readonly flowView = new FlowView(() => this.look(true));
  private readonly transport = new Transport((request) => this.send(request));
  private readonly parameters = new Parameters((overrides) => this.change(overrides));
  private readonly editor = new Editor((text) => this.open({ text }));
  private readonly history = new History();
  private readonly status = new Status();
  private readonly validation = new Validation();
  private runs = 0;
  private current?: Run;
  private loading?: Run;
  private tab: Tab = 'flow';

  /** Without an adapter the CPU solves. */
  constructor(
    private readonly engine: Worker,
    private readonly adapter?: AdapterDescription,
  ) {
    engine.onmessage = ({ data }: MessageEvent<News>) => this.hear(data);
    engine.onerror = () =>
      this.fail('The solver stopped; it may have run out of memory. Reload the page to start again.');
    byId<HTMLButtonElement>('tab-validate').disabled = !adapter;
  }

  get stem(): string {
    return fileStem(this.current?.definition.title ?? '');
  }

  /** A case that is refused goes to the editor, and the run before it stays. */
  open(shared: Shared, starts = true, checkpoint?: Checkpoint): void {
    let definition: Case;
    try {
      definition = parseCase(shared.text);
    } catch (error) {
      return this.refuse(shared.text, messageOf(error));
    }
    const mode = !this.adapter ? 'cpu' : this.tab === 'validate' ? 'validate' : 'gpu';
    this.loading = { ...shared, number: ++this.runs, definition, mode, starts };
    clearNotice();
    this.transport.mark(starts);
    document.body.ariaBusy = 'true';
    byId('clock').textContent = 'Preparing the run…';
    this.send({ kind: 'load', run: this.runs, definition, mode, checkpoint });
  }

  /** It opens paused, and outside the validation, whose reference starts from t = 0. */
  resume(checkpoint: Checkpoint): void {
    showTab((this.tab = 'flow'));
    this.open({ text: stringify(checkpoint.case, { lineWidth: 0 }) }, false, checkpoint);
  }

  reset(): void {
    const run = this.loading ?? this.current;
    if (run) this.open({ text: run.text }, false);
  }

  switchTo(tab: Tab): void {
    const run = this.loading ?? this.current;
    this.tab = tab;
    showTab(tab);
    // The reference must start from the beginning, and would slow any other run.
    if (run && (tab === 'validate') !== (run.mode === 'validate'))
      this.open({ text: run.text }, tab === 'validate' || this.transport.running);
  }

  link(): string {
    return this.current ? encodeLink({ text: this.current.text, quantity: this.flowView.view.quantity }) : '';
  }

  save(what: 'case' | 'fields' | 'figure' | 'checkpoint'): void {
    if (!this.current) return;
    if (what === 'case') download(`${this.stem}.yaml`, new Blob([this.current.text]));
    else this.send({ kind: 'export', what, view: this.flowView.view });
  }

  private send(request: Request): void {
    if (this.loading && request.kind !== 'load') {
      // It applies to the run that is on its way.
      if (request.kind === 'advance' || request.kind === 'pause')
        this.loading.starts = request.kind === 'advance' && request.steps > 1;
      return;
    }
    this.engine.postMessage(request);
  }

  private change(overrides: Overrides): void {
    const run = this.loading ?? this.current;
    if (!run) return;
    const text = editCaseText(run.text, overrides);
    try {
      parseCase(text);
      this.open({ text });
    } catch (error) {
      showNotice(messageOf(error));
      this.parameters.show(run.definition, this.adapter);
    }
  }

  private look(changed: boolean): void {
    if (this.current) this.send({ kind: 'look', view: this.flowView.view, changed });
  }

  private hear(news: News): void {
    if (news.kind === 'adapter') return;
    const { loading, current } = this;
    if (news.run === loading?.number) {
      this.loading = undefined;
      document.body.ariaBusy = 'false';
      if (news.kind === 'loaded') this.begin(loading, news.adapter, news.warnings);
      if (news.kind === 'refused') this.refuse(loading.text, news.message);
      if (news.kind === 'failed') this.fail(news.message);
    } else if (news.run === current?.number && !loading) {
      this.follow(current, news);
    }
  }

  private begin(run: Run, adapter: string, warnings: string[]): void {
    const { definition, text, quantity } = run;
    const { title = 'Your case', description = '' } = definition;
    this.flowView.setCase(definition, quantity);
    this.current = run;
    byId('case-title').textContent = title;
    byId('case-description').textContent = description;
    document.title = `${title} · allmach`;
    this.parameters.show(definition, this.adapter);
    this.editor.follow(text);
    this.status.start(adapter);
    this.history.start(definition);
    this.validation.clear();
    this.transport.rewind(definition.time.end);
    window.history.replaceState(null, '', this.link());
    if (warnings.length > 0) showNotice(warnings.map((warning) => `Warning: ${warning}`).join('\n'), 'note');
    this.look(true);
    if (run.starts) this.transport.start(Infinity);
  }

  private follow({ definition }: Run, news: News): void {
    switch (news.kind) {
      case 'sample':
        this.history.add(news.sample);
        this.status.update(news.sample, definition);
        return this.transport.moveTo(news.sample.progress.time);
      case 'picture':
        (news.picture.comparison ? this.validation : this.flowView).show(news.picture);
        // A hidden tab has no frames, so nothing is drawn for it.
        return void requestAnimationFrame(() => this.look(false));
      case 'stopped':
        return this.transport.mark(false);
      case 'failed':
        return this.fail(news.message);
      case 'file':
        return download(`${this.stem}.${news.extension}`, news.file);
      case 'figure':
        return this.saveFigure(definition, news.picture);
    }
  }

  private saveFigure(definition: Case, { time, panels }: Picture): void {
    const rows = inRows(panels);
    downloadFigure(`${this.stem}.png`, {
      title: definition.title ?? 'allmach',
      subtitle: caption(definition, time, this.flowView.view.slice),
      rows,
    });
  }

  private refuse(text: string, message: string): void {
    this.transport.mark(false);
    this.send({ kind: 'pause' });
    byId('clock').textContent = '';
    if (this.current) this.parameters.show(this.current.definition, this.adapter);
    this.tab = 'case';
    showTab('case');
    this.editor.open(text, message);
  }

  private fail(message: string): void {
    this.transport.mark(false);
    showNotice(message, 'error', { label: 'Reset', act: () => this.reset() });
  }
}
