import { join } from 'node:path';
import { surfacesOf } from '../../analysis/surface';
import { surfaceCsv } from '../../io/surface';
import { surfacePlots } from '../../render/forces';
import { figureOf, type Portrait } from '../../render/pictures';
import { inRows } from '../../render/plot/figure';
import type { BackendSimulation } from '../../simulation';
import { writePng, writeWhole } from '../support/files';
import { FILES, surfaceFile } from './folder';

/** More bodies than this are in their files only. */
const MOST_PLOTTED = 4;

/** A file for each body and, in 2D, a plot of those that have a stream. Returns their paths by a label. The buildings in a flood have none. */
export async function writeSurfaces(
  folder: string,
  { problem, references, history }: BackendSimulation,
  portrait: Portrait,
): Promise<Record<string, string[]>> {
  const dimensions = problem.grid.cells.length;
  if (problem.bodies.length === 0 || dimensions === 1 || history.length === 0 || problem.water?.hasFronts) return {};
  const surfaces = surfacesOf(problem, references, portrait.fields, history);
  const paths: string[] = [];
  for (const surface of surfaces)
    paths.push(await writeWhole(join(folder, surfaceFile(surface.body)), surfaceCsv(surface)));
  const plotted = surfaces.filter(({ reference }) => dimensions === 2 && reference.stream).slice(0, MOST_PLOTTED);
  if (plotted.length > 0) {
    const figure = figureOf(portrait, inRows(plotted.flatMap(surfacePlots), 2));
    paths.push(await writePng(join(folder, FILES.surfacePlot), figure));
  }
  return paths.length > 0 ? { Surface: paths } : {};
}
