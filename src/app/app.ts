import { parseCase, type Overrides } from '../case/parse';
import type { Case } from '../case/schema';
import { messageOf } from '../common/errors';
import { formatNumber } from '../common/format';
import { needsFiles, parseCaseWithFiles } from '../io/case-files';
import type { AdapterDescription } from '../gpu/device/adapter';
import { editCaseText } from './cases/case-text';
import { interpretFiles, namesFile } from './cases/dropped';
import { encodeLink } from './cases/link';
import { ownLabel, rivalsOf } from './cases/rivals';
import { droppedFolder } from './engine/dropped-folder';
import { newName, presentEntry, writeEntry } from './cases/trail';
import type { Loaded, News, RunNews, Slot } from './engine/protocol';
import { proposalOfChange, proposalOfDrop, withoutProbe, type Manner, type Proposal } from './proposals';
import { Player } from './player';
import { Runs, type Loading, type Run, type Work } from './runs';
import { chooseRival } from './compare/comparison';
import { byId } from './page/dom';
import { download, fileStem } from './page/downloads';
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
  private readonly runs = new Runs();
  private readonly player: Player;
  private readonly editor = new Editor((text) => this.open({ text, files: this.files, changes: [], starts: true }));
  private tab: Tab = 'flow';
  private work?: Work;
  /** The latest proposal. It overtakes an earlier one whose files are still being read. */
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

  /** A case that is refused goes to the editor, and the run before it stays. */
  open(proposal: Proposal): void {
    const {
      text,
      files = [],
      name = proposal.gesture && proposal.gesture === this.gesture ? this.work!.name : newName(),
    } = proposal;
    this.opening = proposal;
    const take = (read: () => Case): void => {
      if (this.opening !== proposal) return;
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
      (error: unknown) => this.opening === proposal && this.refuse(proposal, messageOf(error)),
    );
  }

  /** An entry of the browser's history, or a link. */
  goTo(proposal: Proposal): void {
    const { tab, rival } = proposal.display ?? {};
    if (proposal.name === this.work?.name && proposal.text === this.work?.text && !this.runs.latestLoading) return;
    if (rival) byId<HTMLSelectElement>('rival').replaceChildren(new Option(rival));
    if (tab === 'compare' || this.tab === 'compare') this.setTab(tab === 'compare' ? tab : 'flow');
    this.open({ ...proposal, from: 'stored' });
  }

  async openFiles(dropped: File[]): Promise<void> {
    const waiting = dropped.some((file) => namesFile(this.refused?.text ?? '', file)) ? this.refused : undefined;
    const files = [...(waiting?.files ?? []), ...this.files]
      .filter(({ name }) => !dropped.some((file) => file.name === name))
      .concat(dropped);
    const found = await interpretFiles(dropped, waiting?.text ?? this.latest?.text, files);
    if ('overrides' in found)
      return this.change(found.overrides, 'bed' in found.overrides ? 'restarts' : 'reshapes', undefined, files);
    this.views.tools.choose('look');
    if ('checkpoint' in found || waiting) this.setTab('flow');
    this.open({ ...proposalOfDrop(found, waiting), files });
  }

  /** Back to t = 0. The browser's Back undoes it. */
  reset(): void {
    const [{ latest }, { shown }] = [this, this.player];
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
    if (!this.work) return;
    const { quantity, display } = this.views.flowView.look;
    const comparison = this.tab === 'compare' && { tab: this.tab, rival: byId<HTMLSelectElement>('rival').value };
    writeEntry(this.work, encodeLink({ text: this.work.text, quantity, display: { ...display, ...comparison } }), how);
  }

  /** Those that the case needs beside its link. */
  get files(): File[] {
    return this.latest?.files ?? [];
  }

  save(what: 'case' | 'fields' | 'figure' | 'checkpoint'): void {
    if (what !== 'case') this.player.save(what);
    else if (this.work) download(`${this.stem}.yaml`, new Blob([this.work.text]));
    else showNotice('There is no case to download yet.', 'note');
  }

  private get slot(): Slot {
    return this.tab === 'case' ? 'flow' : this.tab;
  }

  /** The case that the user has last asked for. */
  private get latest(): Work | undefined {
    return this.runs.latestLoading?.work ?? this.work;
  }

  private get pendingProposal(): Proposal | undefined {
    return this.runs.latestLoading?.proposal;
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

  private change(overrides: Overrides, manner: Manner, quantity?: string, files = this.files): void {
    const [{ latest, pendingProposal: pending }, { shown, transport }] = [this, this.player];
    if (!latest) return;
    const flow = this.slot === 'flow' && (!this.runs.latestLoading || pending?.from === 'present') ? shown : undefined;
    const standing = {
      isMarked: flow?.mark !== undefined,
      isUnderWay: flow !== undefined && (flow.mark !== undefined || flow.journals[0].progress.time > 0),
      isRunning: transport.running,
      hasArrived: transport.hasArrived,
    };
    const proposal = proposalOfChange(latest.text, overrides, manner, standing, pending);
    if (proposal.text === editCaseText(latest.text, {}) && files === latest.files) return;
    this.open({ ...proposal, files, quantity: quantity ?? pending?.quantity });
  }

  /** Into the slot of the open tab. */
  private load(work: Work, proposal?: Proposal, starts = proposal?.starts ?? true): void {
    const [{ slot }, { transport }] = [this, this.player];
    const rival = slot === 'compare' ? chooseRival(rivalsOf(work.definition)) : undefined;
    const definitions = rival ? [work.definition, rival.definition] : [work.definition];
    const from = slot !== 'flow' ? undefined : proposal ? proposal.from : starts ? 'stored' : undefined;
    const until = from === 'present' ? transport.course.until : formatNumber(work.definition.time.end, 12);
    this.player.leave(from === 'present');
    const labels = rival ? [ownLabel(work.definition, rival), rival.label] : [];
    const journals = definitions.map((definition) => new Journal(definition));
    const { number } = this.runs.expect({ slot, work, journals, labels, course: { running: starts, until }, proposal });
    this.engine.postMessage({
      kind: 'load',
      slot,
      run: number,
      definitions,
      files: work.files,
      onCpu: !this.adapter,
      name: work.name,
      from,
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
    { adapter, warnings, mark, from, progress, solids, taken, ...loaded }: Loaded,
  ): void {
    const hadDraft = this.editor.hasDraft;
    const before = this.runs.hold(run.slot, Object.assign(run, { mark, solids, taken }));
    const earlier = from === 'stored' ? this.runs.earlierFlow(run.work.name) : undefined;
    if (from === 'present' && before) run.journals = [before.journals[0].goingOn(run.work.definition)];
    if (earlier) Object.assign(run, { journals: earlier.journals, course: { ...earlier.course, running: false } });
    run.journals[0].progress = progress;
    showAdapter(adapter);
    if (proposal) this.adopt(run.work, proposal);
    this.show(run, proposal);
    if (proposal)
      this.writeLink(
        presentEntry() && presentEntry()!.name !== run.work.name && !proposal.name ? 'pushState' : 'replaceState',
      );
    if (this.runs.latestLoading) return;

    const notes = [
      proposal?.note ?? [],
      warnings.map((warning) => `Warning: ${warning}`),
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
    [this.work, this.gesture, this.refused] = [work, gesture, undefined];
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
    if (proposal.changes?.length) return showNotice(message);

    this.refused = proposal;
    // The text becomes a draft of the case on the page. One that is there already stays in the history.
    if (!proposal.changes && this.work && this.editor.hasDraft && !proposal.name) this.renameWork();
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
