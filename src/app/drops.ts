import type { Overrides } from '../case/parse';
import { editCaseText, formatCaseText } from './cases/case-text';
import { interpretFiles, type Dropped } from './cases/dropped';
import { keep } from './cases/file-store';
import { namesFile } from './cases/named-files';
import type { Proposal } from './proposals';

/** What the page has when files are dropped on it: its case, the files of that, and any case that it has refused. */
interface Page {
  text?: string;
  files: File[];
  refused?: Proposal;
}

/** A change of the case on the page, or another case. */
type Drop = { overrides: Overrides; files: File[] } | { proposal: Proposal; showsFlow: boolean };

/** How the cases that the app writes are first seen. Dry ground has nothing to run. */
const MADE = {
  tunnel: { quantity: 'speed', display: { smooth: '1' }, starts: true },
  flood: { quantity: 'depth', display: {}, starts: false },
};

/** A dropped checkpoint or case. The case may be one that was `waiting` for these files. */
function proposalOfDrop(found: Exclude<Dropped, { overrides: Overrides }>, waiting?: Proposal): Proposal {
  if ('checkpoint' in found)
    return { text: formatCaseText(found.checkpoint.case), from: found.checkpoint, starts: false, author: 'app' };
  if (found.made) return { text: found.text, ...MADE[found.made], author: 'app' };
  return { display: {}, author: 'user', ...(found.text === waiting?.text && waiting), ...found, starts: true };
}

/** The files that the outcome names are kept, and the others forgotten. */
export async function readDrop(dropped: File[], page: Page, isOnHardware: boolean): Promise<Drop> {
  const waiting = dropped.some((file) => namesFile(page.refused?.text ?? '', file)) ? page.refused : undefined;
  const all = [...(waiting?.files ?? []), ...page.files]
    .filter(({ name }) => !dropped.some((file) => file.name === name))
    .concat(dropped);
  const found = await interpretFiles(dropped, waiting?.text ?? page.text, all, isOnHardware);
  const keptFor = (text: string): Promise<File[]> => Promise.all(all.filter((file) => namesFile(text, file)).map(keep));
  if ('overrides' in found) return { ...found, files: await keptFor(editCaseText(page.text!, found.overrides)) };
  const proposal = proposalOfDrop(found, waiting);
  const showsFlow = proposal.author === 'app' || waiting !== undefined;
  return { proposal: { ...proposal, files: await keptFor(proposal.text) }, showsFlow };
}
