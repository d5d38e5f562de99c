import type { Overrides } from '../case/parse';
import type { AdapterDescription } from '../gpu/device/adapter';
import type { Splat } from '../model/splat';
import { caption } from '../render/captions';
import { inRows } from '../render/plot/figure';
import type { Edit } from './cases/edits';
import type { Shared } from './cases/link';
import type { Mark, Picture } from './engine/protocol';
import type { Manner } from './proposals';
import type { Run, Work } from './runs';
import { showTally } from './compare/comparison';
import { showAbout } from './page/about';
import { byId } from './page/dom';
import { downloadFigure, fileStem } from './page/downloads';
import { FlowView } from './flow/flow-view';
import { History } from './plots/history';
import { showReadings } from './plots/readings';
import { Numerics } from './controls/numerics';
import { Parameters } from './controls/parameters';
import { showStatus } from './page/status';
import { Tools } from './flow/tools';
import { Validation } from './validate/validation';

const MARKS: Record<Mark, string> = { stirred: 'stirred by hand', changed: 'changed as it ran' };

/** What the user can do through the views. */
export interface Wishes {
  look(): void;
  touch(splats: Splat[]): void;
  change(edit: Overrides | Edit, manner: Manner, quantity?: string): void;
  lead(body: string, shift: number[]): void;
}

/** The parts of the page that show a case and its run. */
export class Views {
  readonly flowView: FlowView;
  readonly tools: Tools;
  private readonly parameters: Parameters;
  private readonly numerics: Numerics;
  private readonly history = new History();
  private readonly validation = new Validation();

  constructor(
    { look, touch, change, lead }: Wishes,
    private readonly adapter?: AdapterDescription,
  ) {
    this.flowView = new FlowView(look);
    this.tools = new Tools(this.flowView, {
      touch,
      lead,
      change: (edit, quantity) => change(edit, 'reshapes', quantity),
      feed: (edit) => change(edit, 'feeds'),
    });
    this.parameters = new Parameters((overrides, isLive) => change(overrides, isLive ? 'slides' : 'restarts'));
    this.numerics = new Numerics((overrides) => change(overrides, 'restarts'));
  }

  showWork({ definition, text }: Work, isAnother: boolean): void {
    showAbout(definition);
    this.parameters.show(definition, text, isAnother);
    this.numerics.show(definition, this.adapter);
  }

  /** Takes away all that is of a run which is no longer wanted here. */
  clear(): void {
    this.flowView.clear();
    this.validation.clear();
    this.history.show(undefined);
    for (const id of ['readings', 'clock', 'speed', 'explicit', 'tally']) byId(id).replaceChildren();
  }

  showRun(run: Run, look?: Omit<Shared, 'text'>): void {
    const { work, journals, solids, taken } = run;
    this.numerics.show(work.definition, this.adapter, taken);
    this.flowView.setCase(work.definition, journals.length, run, look);
    this.tools.setCase(work.definition, solids);
    this.showProgress(run);
  }

  /** Of the flow, whichever view is open. */
  showMark(mark?: Mark): void {
    byId('mark').hidden = byId('unvalidated').hidden = !mark;
    byId('mark').textContent = mark ? `${MARKS[mark]}, not validated` : '';
  }

  showProgress({ slot, journals, labels, hasFailed }: Run): void {
    showReadings(journals[0]);
    this.tools.follow(journals[0].points.at(-1)?.sample);
    if (slot === 'validate' && hasFailed) this.validation.fail();
    showStatus(journals[0], slot === 'flow');
    if (slot === 'flow') this.history.show(journals[0]);
    if (slot === 'compare') showTally(labels, journals);
  }

  showPicture({ labels, mark }: Run, member: number, picture: Picture): void {
    if (picture.comparison) this.validation.show(picture);
    else this.flowView.show(member, picture, labels[member], mark && MARKS[mark]);
  }

  saveFigure({ work: { definition }, labels, mark }: Run, pictures: Picture[]): void {
    const [{ time, slice }] = pictures;
    const panels = pictures.flatMap((picture, member) =>
      picture.panels.map((panel) => ({ ...panel, title: [labels[member], panel.title].filter(Boolean).join(': ') })),
    );
    downloadFigure(`${fileStem(definition.title ?? '')}.png`, {
      title: definition.title ?? 'allmach',
      subtitle: [caption(definition, time, slice), mark && MARKS[mark]].filter(Boolean).join('  ·  '),
      rows: inRows(panels),
    });
  }
}
