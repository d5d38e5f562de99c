import { documentIn, parseCase, type Overrides } from '../case/parse';
import type { Case } from '../case/schema';
import { messageOf } from '../common/errors';
import { formatNumber } from '../common/format';
import { needsFiles, parseCaseWithFiles } from '../io/case-files';
import type { AdapterDescription } from '../gpu/device/adapter';
import { editCaseText } from './cases/case-text';
import type { Edit } from './cases/edits';
import { keysOf } from './cases/file-store';
import { encodeLink, type Shared } from './cases/link';
import { filesNamedBy, namesFile } from './cases/named-files';
import { ownLabel, rivalsOf } from './cases/rivals';
import { droppedFolder } from './engine/dropped-folder';
import { newName, presentEntry, writeEntry } from './cases/trail';
import type { Loaded, News, RunNews, Slot } from './engine/protocol';
import { proposalOfChange, withoutProbe, type Manner, type Proposal } from './proposals';
import { readDrop } from './drops';
import { Player } from './player';
import { Runs, type Loading, type Run, type Work } from './runs';
import { chooseRival } from './compare/comparison';
import { byId } from './page/dom';
import { fileStem } from './page/downloads';
import { Editor } from './editor/editor';
import { Journal } from './page/journal';
import { clearNotice, showNotice } from './page/notice';
import { showBusy, showTab, type Tab } from './page/shell';
import { showAdapter } from './page/status';
import { Views } from './views';

/** The address follows the view once that has rested for so many milliseconds. */
const LINK_DELAY = 400;

/** Opens cases, and keeps the page, the engine and the browser's history on the same one. */
export class App {
  readonly views: Views;
  readonly player: Player;
  private readonly runs = new Runs();
  private readonly editor = new Editor((text) =>
    this.open({ text, files: [...(this.refused?.files ?? []), ...this.files], changes: [], starts: true }),
  );
  private tab: Tab = 'flow';
  private work?: Work;
  /** The latest proposal, while its files are being read. */
  private opening?: Proposal;
  private gesture?: string;
  /** A case that could not be opened, and may only lack its files. */
  private refused?: Proposal;
  private linkTimer?: ReturnType<typeof setTimeout>;

  /** Without an adapter the CPU solves. */
  constructor(
    private readonly engine: Worker,
    private readonly adapter?: AdapterDescription,
  ) {
    this.views = new Views(
      {
        look: () => this.look(),
        touch: (splats) => this.player.touch(splats),
        change: (...wish) => this.change(...wish),
        lead: (body, shift) => this.lead(body, shift),
      },
      adapter,
    );
    this.player = new Player(engine, this.runs, this.views, () => this.reset());
    engine.onmessage = ({ data }: MessageEvent<News>) => this.hear(data);
    engine.onerror = () =>
      this.player.fail('The solver stopped; it may have run out of memory. Reload the page to start again.');
    byId('rival').addEventListener('change', () => this.work && this.load(this.work));
    if (!adapter) Object.assign(byId('tab-validate'), { disabled: true, title: 'There is no GPU to validate' });
  }

  get stem(): string {
    return fileStem(this.work?.definition.title ?? '');
  }

  /** The case on the page, and how it is looked at. */
  get shared(): Shared | undefined {
    if (!this.work) return undefined;
    const { quantity, display } = this.views.flowView.look;
    const comparison = this.tab === 'compare' && { tab: this.tab, rival: byId<HTMLSelectElement>('rival').value };
    return { text: this.work.text, quantity, display: { ...display, ...comparison } };
  }

  /** The text in the editor, if it is not applied. */
  get draft(): string | undefined {
    return this.editor.draft;
  }

  /** If a case is refused, the run before it stays. */
  open(proposal: Proposal): void {
    const {
      text,
      files = [],
      name = proposal.gesture && proposal.gesture === this.gesture ? this.work!.name : newName(),
    } = proposal;
    this.opening = proposal;
    const take = (read: () => Case): void => {
      if (this.opening !== proposal) return;
      this.opening = undefined;
      let work: Work;
      try {
        work = { name, text, definition: read(), files: files.filter((file) => namesFile(text, file)) };
      } catch (error) {
        return this.refuse(proposal, messageOf(error));
      }
      clearNotice();
      this.views.showWork(work, !proposal.changes);
      this.load(work, proposal);
    };
    if (!needsFiles(text)) return take(() => parseCase(text));
    parseCaseWithFiles(text, {}, droppedFolder(files)).then(
      (definition) => take(() => definition),
      (error: unknown) =>
        take(() => {
          throw error;
        }),
    );
  }

  /** An entry of the browser's history, or a link. */
  goTo(proposal: Proposal): void {
    const { tab, rival } = proposal.display ?? {};
    if (
      proposal.name === this.work?.name &&
      proposal.text === this.work?.text &&
      !this.opening &&
      !this.runs.latestLoading
    )
      return;
    if (rival) byId<HTMLSelectElement>('rival').replaceChildren(new Option(rival));
    if (tab === 'compare' || this.tab === 'compare') this.setTab(tab === 'compare' ? tab : 'flow');
    this.open({ ...proposal, from: 'stored' });
  }

  async openFiles(dropped: File[]): Promise<void> {
    const page = { text: this.latest?.text, files: this.files, refused: this.refused };
    const drop = await readDrop(dropped, page, this.adapter?.software === false);
    if ('overrides' in drop) return this.change(drop.overrides, 'reshapes', undefined, drop.files);
    this.views.tools.choose('look');
    if (drop.showsFlow) this.setTab('flow');
    this.open(drop.proposal);
  }

  /** Back to t = 0. The browser's Back undoes it. */
  reset(): void {
    const { latest } = this;
    const { shown } = this.player;
    if (!latest) return;
    const isKept = this.slot === 'flow' && (shown?.journals[0].progress.time ?? 0) > 0;
    if (isKept || this.runs.latestLoading)
      this.open({
        ...this.pendingProposal,
        text: latest.text,
        files: latest.files,
        changes: this.pendingProposal ? this.pendingProposal.changes : [],
        from: undefined,
        gesture: undefined,
        starts: false,
      });
    else this.load(latest, undefined, false);
  }

  switchTo(tab: Tab): void {
    this.setTab(tab);
    if (!this.runs.latestLoading) this.showSlot();
  }

  /** Brings the address up to date. */
  writeLink(how: 'pushState' | 'replaceState' = 'replaceState'): void {
    clearTimeout(this.linkTimer);
    if (this.work)
      writeEntry({ name: this.work.name, fileKeys: keysOf(this.work.files) }, encodeLink(this.shared!), how);
  }

  /** Those that the case needs beside its link. */
  private get files(): File[] {
    return (this.opening ?? this.latest)?.files ?? [];
  }

  private get slot(): Slot {
    return this.tab === 'case' ? 'flow' : this.tab;
  }

  /** The case that the user has last asked for. */
  private get latest(): Work | undefined {
    return this.runs.latestLoading?.work ?? this.work;
  }

  private get pendingProposal(): Proposal | undefined {
    return this.opening ?? this.runs.latestLoading?.proposal;
  }

  private setTab(tab: Tab): void {
    showTab((this.tab = tab));
    if (tab === 'case')
      void this.editor
        .mount()
        .catch((error: unknown) => showNotice(`The editor could not be loaded: ${messageOf(error)}`));
    this.views.flowView.display.refresh();
  }

  private followView(): void {
    if (!this.player.shown) return;
    clearTimeout(this.linkTimer);
    this.linkTimer = setTimeout(() => presentEntry()?.name === this.work?.name && this.writeLink(), LINK_DELAY);
  }

  private look(): void {
    this.player.look();
    this.followView();
  }

  private change(edit: Overrides | Edit, manner: Manner, quantity?: string, files = this.files): void {
    const { pendingProposal: pending } = this;
    const { shown, transport } = this.player;
    const latest = this.opening ?? this.latest;
    const coming = this.opening ?? this.runs.latestLoading;
    if (!latest) return;
    const overrides = typeof edit === 'function' ? edit(documentIn(latest.text, {})!) : edit;
    const flow = this.slot === 'flow' && (!coming || coming.from === 'present') ? shown : undefined;
    const standing = {
      isMarked: flow?.mark !== undefined,
      isUnderWay: flow !== undefined && (flow.mark !== undefined || flow.journals[0].progress.time > 0),
      isRunning: transport.running,
      hasArrived: transport.hasArrived,
    };
    const proposal = proposalOfChange(latest.text, overrides, manner, standing, pending);
    if (proposal.text === editCaseText(latest.text, {}) && files === latest.files && !this.held) return;
    this.open({ ...proposal, files, quantity: quantity ?? pending?.quantity });
  }

  /** The body that is set free for a drag. The case knows nothing of that, and changes only when the drag ends. */
  private get held(): string | undefined {
    return (this.runs.latestLoading ?? this.player.shown)?.held;
  }

  /** In a flow that is paused, or that is about to be another, a body is only put in its new place. */
  private lead(body: string, shift: number[]): void {
    const { work } = this;
    const { transport } = this.player;
    if (!work || this.slot !== 'flow') return;
    if (this.held !== body) {
      if (this.pendingProposal || !(transport.running || transport.hasArrived)) return;
      this.load(work, undefined, true, body);
    }
    this.player.lead(body, shift);
  }

  /** Into the slot of the open tab. */
  private load(work: Work, proposal?: Proposal, starts = proposal?.starts ?? true, held?: string): void {
    const { slot } = this;
    const { transport } = this.player;
    const rival = slot === 'compare' ? chooseRival(rivalsOf(work.definition)) : undefined;
    const definitions = rival ? [work.definition, rival.definition] : [work.definition];
    const from =
      slot !== 'flow' ? undefined : proposal ? proposal.from : held ? 'present' : starts ? 'stored' : undefined;
    const until = from === 'present' ? transport.course.until : formatNumber(work.definition.time.end, 12);
    this.player.leave(from === 'present');
    const labels = rival ? [ownLabel(work.definition, rival), rival.label] : [];
    const journals = definitions.map((definition) => new Journal(definition));
    const { number } = this.runs.expect({
      slot,
      work,
      journals,
      labels,
      course: { running: starts, until },
      proposal,
      from,
      held,
    });
    this.engine.postMessage({
      kind: 'load',
      slot,
      run: number,
      definitions,
      files: work.files,
      onCpu: !this.adapter,
      name: work.name,
      from,
      held,
    });
    transport.mark(starts);
    const isEmpty = !this.player.shown;
    showBusy(isEmpty ? `Preparing ${work.definition.title ?? 'your case'}…` : 'Changing the case…', isEmpty);
  }

  /** Shows the run of the open tab, which is loaded first if need be. */
  private showSlot(): void {
    const run = this.runs.of(this.slot, this.work);
    this.views.showMark(this.runs.of('flow', this.work)?.mark);
    if (run && run === this.player.shown) return this.look();
    if (!run) return this.work && this.load(this.work);
    this.player.leave();
    this.show(run);
  }

  private show(run: Run, look?: Proposal): void {
    this.player.show(run, look);
    this.followView();
  }

  private hear(news: News): void {
    if (news.kind === 'adapter') return;
    if (news.kind === 'lost') return this.player.fail(news.message);
    const loading = this.runs.settle(news.run);
    if (loading) return news.kind === 'loaded' ? this.begin(loading, news) : this.giveUp(loading, news);
    const run = this.runs.numbered(news.run);
    if (run) this.player.follow(run, news);
  }

  private begin(
    { proposal, ...run }: Loading,
    { adapter, warnings, mark, from, progress, solids, taken, closeUp, references, ...loaded }: Loaded,
  ): void {
    const hadDraft = this.draft !== undefined;
    const before = this.runs.hold(run.slot, Object.assign(run, { mark, solids, taken, closeUp, warnings }));
    const earlier = from === 'stored' ? this.runs.earlierFlow(run.work.name) : undefined;
    if (from === 'present' && before) run.journals = [before.journals[0].goingOn(run.work.definition)];
    if (earlier) Object.assign(run, { journals: earlier.journals, course: { ...earlier.course, running: false } });
    Object.assign(run.journals[0], { progress, references });
    showAdapter(adapter);
    if (proposal) this.adopt(run.work, proposal);
    this.show(run, proposal);
    if (proposal)
      this.writeLink(
        presentEntry() && presentEntry()!.name !== run.work.name && !proposal.name ? 'pushState' : 'replaceState',
      );
    if (this.runs.latestLoading || run.held) return;

    const notes = [
      proposal?.note ?? [],
      // A change of the case brings up only what is new.
      warnings
        .filter((each) => !(proposal?.changes && before?.warnings?.includes(each)))
        .map((each) => `Warning: ${each}`),
      proposal?.changes ? [] : loaded.notes,
    ].flat();
    if (proposal?.from === 'present' && !from)
      notes.unshift('The flow could not go on, as its density would not be positive. It has started again.');
    const leavesWork = proposal && !proposal.changes && !proposal.name && hadDraft;
    if (leavesWork) notes.push('The case before is kept, with your draft.');
    if (notes.length > 0)
      showNotice(notes.join('\n'), 'note', leavesWork ? { label: 'Back to it', act: () => history.back() } : undefined);
    this.showSlot();
  }

  private adopt(work: Work, { changes, gesture }: Proposal): void {
    this.work = work;
    this.gesture = gesture;
    this.refused = undefined;
    if (changes) this.editor.follow(work.name, work.text, changes);
    else this.editor.turnTo(work.name, work.text);
  }

  private giveUp({ slot, proposal }: Loading, news: RunNews): void {
    if (news.kind !== 'refused' && news.kind !== 'failed') return;
    if (news.isGone) this.runs.hold(slot, undefined);
    if (this.runs.latestLoading) return;
    if (news.probe && proposal?.changes?.length) return this.open(withoutProbe(proposal, news.probe));
    showBusy();
    this.player.transport.mark(false);
    const run = this.runs.of(this.slot, this.work);
    if (run) this.show(run);
    else this.player.leave();
    if (proposal && news.kind === 'refused') return this.refuse(proposal, news.message);
    if (this.work) this.views.showWork(this.work, false);
    this.player.fail(news.message);
  }

  private refuse(proposal: Proposal, message: string): void {
    const { latest } = this;
    this.views.tools.dropSketch();
    if (latest) this.views.showWork(latest, false);
    else showBusy();
    if (proposal.changes?.length || proposal.author === 'app') return showNotice(message);
    this.refused = proposal;
    const lacksFiles = filesNamedBy(proposal.text).some((name) => !proposal.files?.some((file) => file.name === name));
    if (proposal.author === 'user' && (this.draft !== undefined || !lacksFiles))
      return showNotice(message, 'error', { label: 'Edit it', act: () => this.edit(proposal, message) });
    this.edit(proposal, message);
  }

  private edit(proposal: Proposal, message: string): void {
    clearNotice();
    // The text becomes a draft of the case on the page. One that is there already stays in the history.
    if (!proposal.changes && this.work && this.draft !== undefined && !proposal.name) this.renameWork();
    this.editor.showRefused(this.work?.name ?? proposal.name ?? newName(), proposal.text, message);
    this.switchTo('case');
  }

  private renameWork(): void {
    const flow = this.runs.of('flow', this.work);
    this.work = { ...this.work!, name: newName() };
    if (flow) flow.work = this.work;
    this.writeLink('pushState');
  }
}
