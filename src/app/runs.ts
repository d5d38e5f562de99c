import type { Case } from '../case/schema';
import type { Load, Loaded, Slot } from './engine/protocol';
import type { Proposal } from './proposals';
import type { Journal } from './page/journal';
import type { Course } from './page/transport';

/** The case on the page. Its text is the one source of every parameter. */
export interface Work {
  /** That of its entry in the browser's history. */
  name: string;
  files: File[];
  text: string;
  definition: Case;
}

/** A case in one of the engine's slots. */
export interface Run
  extends Partial<Pick<Loaded, 'mark' | 'solids' | 'taken' | 'closeUp' | 'warnings'>>, Pick<Load, 'held'> {
  number: number;
  slot: Slot;
  work: Work;
  /** One for each member, as are the labels of a comparison. */
  journals: Journal[];
  labels: string[];
  course: Course;
  hasFailed?: boolean;
}

/** A run on its way. One without a proposal only fills a slot with the case that is on the page already. */
export interface Loading extends Run {
  proposal?: Proposal;
  from: Load['from'];
}

/** The page's record of what the engine holds, and of what it has been asked to load. */
export class Runs {
  private count = 0;
  private loadings: Loading[] = [];
  private readonly held: Partial<Record<Slot, Run>> = {};
  /** The flows that others have replaced, by the names of their entries. The engine keeps their states. */
  private readonly earlier = new Map<string, Run>();

  get latestLoading(): Loading | undefined {
    return this.loadings.at(-1);
  }

  /** The run in a slot, if it is of this case. */
  of(slot: Slot, work?: Work): Run | undefined {
    const run = this.held[slot];
    return run?.work.name === work?.name && run?.work.text === work?.text ? run : undefined;
  }

  numbered(number: number): Run | undefined {
    return Object.values(this.held).find((run) => run.number === number);
  }

  earlierFlow(name: string): Run | undefined {
    return this.earlier.get(name);
  }

  expect(run: Omit<Loading, 'number'>): Loading {
    const loading = { ...run, number: ++this.count };
    this.loadings.push(loading);
    return loading;
  }

  /** The loading that the engine has answered. It has skipped the earlier ones for that slot. */
  settle(number: number): Loading | undefined {
    const loading = this.loadings.find((each) => each.number === number);
    this.loadings = this.loadings.filter((each) => each.slot !== loading?.slot || each.number > number);
    return loading;
  }

  /** Returns the run that was in the slot. */
  hold(slot: Slot, run?: Run): Run | undefined {
    const before = this.held[slot];
    if (before && !before.held && slot === 'flow') this.earlier.set(before.work.name, { ...before, solids: undefined });
    if (run) this.held[slot] = run;
    else delete this.held[slot];
    return before;
  }
}
