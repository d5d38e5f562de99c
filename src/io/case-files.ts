import { documentIn, parseCompletedCase, tableauFileIn, type Overrides } from '../case/parse';
import type { Case } from '../case/schema';
import { parseTableauFile } from '../case/tableau-file';
import { isGroup } from '../case/tolerate';
import { prepare, type Start } from '../start';
import { readBodyFiles } from './body-files';
import { readText, type CaseFolder } from './case-folder';
import { withInitialFiles } from './initial-files';
import { projectionWarnings } from './projection';
import { leavesGridToBed, withGridOfBed } from './raster-grid';
import { withTables } from './series-file';

/** Whether files must be read before a case can be checked. */
export function needsFiles(text: string): boolean {
  const document = documentIn(text, {});
  if (!document) return false;
  const entries = (group: unknown): unknown[] => (isGroup(group) ? Object.values(group) : []);
  const tables = [...entries(document.series), ...entries(document.sides).map((side) => isGroup(side) && side.rating)];
  return (
    leavesGridToBed(document) ||
    tableauFileIn(text, {}) !== undefined ||
    tables.some((table) => table && !Array.isArray(table))
  );
}

/** Reads and checks the text of a case, with the grid of its bed, the rows of its tables and its tableau written into it. */
export async function parseCaseWithFiles(text: string, overrides: Overrides, folder: CaseFolder): Promise<Case> {
  const file = tableauFileIn(text, overrides);
  const ofTableau = file && { 'scheme.tableau': parseTableauFile(await readText(file, folder), file) };
  return parseCompletedCase(text, { ...overrides, ...ofTableau }, async (document) =>
    withTables(await withGridOfBed(document, folder), folder),
  );
}

/** Samples a case, with the fields and the bodies in the files that it names. */
export async function prepareWithFiles(definition: Case, folder: CaseFolder): Promise<Start> {
  const withData = await withInitialFiles(definition, folder);
  const start = prepare(definition, withData, await readBodyFiles(definition, folder));
  return { ...start, warnings: [...projectionWarnings(withData), ...start.warnings] };
}
