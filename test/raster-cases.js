import { parseCaseWithFiles } from '../src/io/case-files';
import { withInitialFiles } from '../src/io/initial-files';

export const waterText = (keys) =>
  JSON.stringify({
    equations: 'shallow-water',
    gravity: 9.81,
    initial: { depth: 1, velocity: 0 },
    time: { end: 1 },
    ...keys,
  });

/** A case of still water with these keys, and with its files read. */
export async function loadWater(keys, folder) {
  return withInitialFiles(await parseCaseWithFiles(waterText(keys), {}, folder), folder);
}

/** An ESRI grid of a function of the column and the row, which count from the south-west. */
export function esriText([columns, rows], valueAt, [west, south] = [500000, 4100000], pixel = 10) {
  const lines = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => valueAt(column, rows - 1 - row)).join(' '),
  );
  return `ncols ${columns}\nnrows ${rows}\nxllcorner ${west}\nyllcorner ${south}\ncellsize ${pixel}\n${lines.join('\n')}`;
}
