import { documentIn, type Overrides } from '../case/parse';
import { editCaseText } from './cases/case-text';
import { withoutEntries } from './cases/edits';
import type { Shared } from './cases/link';
import type { Load } from './engine/protocol';

/** A wish to make a case the one on the page. */
export interface Proposal extends Shared {
  files?: File[];
  /** That of its entry in the browser's history, if it has one already. */
  name?: string;
  /** The changes by which the controls have made it from the case on the page; none if the editor has. Without this it is another case. */
  changes?: Overrides[];
  /** Proposals in a row with the same gesture, such as the moves of one slider, share an entry in the history. */
  gesture?: string;
  from?: Load['from'];
  /** Whether it runs at once. */
  starts: boolean;
  /** If it comes from dropped files: whether the user has written its text, or the app. */
  author?: 'user' | 'app';
  /** For the user, once it is open. */
  note?: string;
}

/** How a change of the case treats a flow that is under way: it starts again, goes on unless it is over, goes on in any event, or does that and runs. */
export type Manner = 'restarts' | 'slides' | 'reshapes' | 'feeds';

/** How the flow on the page stands. */
export interface Standing {
  isUnderWay: boolean;
  /** Whether it was stirred or changed by hand. */
  isMarked: boolean;
  isRunning: boolean;
  /** Whether it has stopped at the time that it was sent to. */
  hasArrived: boolean;
}

/** What a change of the controls makes of the case `text`. It adds to a proposal that is still `pending`. */
export function proposalOfChange(
  text: string,
  overrides: Overrides,
  manner: Manner,
  { isUnderWay, isMarked, isRunning, hasArrived }: Standing,
  pending?: Proposal,
): Proposal {
  // At the end of an untouched run, a slider asks for the answer at another value.
  const isAnswered = manner === 'slides' && hasArrived && !isMarked;
  const goesOn = manner !== 'restarts' && isUnderWay && !isAnswered;
  return {
    ...pending,
    text: editCaseText(text, overrides),
    changes: pending && !pending.changes ? undefined : [...(pending?.changes ?? []), overrides],
    gesture: goesOn && manner === 'slides' ? Object.keys(overrides).join() : undefined,
    from: goesOn ? 'present' : undefined,
    starts: manner === 'reshapes' || (goesOn && manner !== 'feeds') ? isRunning || hasArrived : true,
  };
}

/** The same change, but without a probe that a body has come to cover. */
export function withoutProbe(proposal: Proposal, probe: string): Proposal {
  const change = withoutEntries('probes', [probe])(documentIn(proposal.text, {})!);
  const note = `The probe ${probe} is no longer in the fluid, so it has been taken out of the case. Back undoes both.`;
  return {
    ...proposal,
    text: editCaseText(proposal.text, change),
    changes: [...proposal.changes!, change],
    note: [proposal.note ?? [], note].flat().join('\n'),
  };
}
