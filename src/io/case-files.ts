import { documentIn, parseCompletedCase, type Overrides } from '../case/parse';
import type { Case } from '../case/schema';
import { isGroup } from '../case/tolerate';
import type { CaseFolder } from './case-folder';
import { leavesGridToBed, withGridOfBed } from './raster-grid';
import { withTables } from './series-file';

/** Whether files must be read before a case can be checked. */
export function needsFiles(text: string): boolean {
  const document = documentIn(text, {});
  if (!document) return false;
  const entries = (group: unknown): unknown[] => (isGroup(group) ? Object.values(group) : []);
  const tables = [...entries(document.series), ...entries(document.sides).map((side) => isGroup(side) && side.rating)];
  return leavesGridToBed(document) || tables.some((table) => table && !Array.isArray(table));
}

/** Reads and checks the text of a case, with the grid of its bed and the rows of its tables written into it. */
export function parseCaseWithFiles(text: string, overrides: Overrides, folder: CaseFolder): Promise<Case> {
  return parseCompletedCase(text, overrides, async (document) =>
    withTables(await withGridOfBed(document, folder), folder),
  );
}
