import { documentIn, parseCompletedCase, type Overrides } from '../case/parse';
import type { Case } from '../case/schema';
import type { CaseFolder } from './case-folder';
import { leavesGridToBed, withGridOfBed } from './raster-grid';

/** Whether files must be read before a case can be checked. */
export function needsFiles(text: string): boolean {
  const document = documentIn(text, {});
  return document !== undefined && leavesGridToBed(document);
}

/** Reads and checks the text of a case, with what its files say of its grid written into it. */
export function parseCaseWithFiles(text: string, overrides: Overrides, folder: CaseFolder): Promise<Case> {
  return parseCompletedCase(text, overrides, (document) => withGridOfBed(document, folder));
}
