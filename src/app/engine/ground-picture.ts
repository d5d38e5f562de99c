import { range } from 'd3-array';
import { memoisedWeakly } from '../../common/memoised';
import { cellCount, cellsUpTo } from '../../model/grid';
import type { Model } from '../../model/model';
import { evenGridOver } from '../../model/regrid';
import { middleSlice } from '../../model/slice';
import { terrainRelief } from '../../render/ground';
import { wholePlane } from '../../render/panels';
import { centresRound, interpolated } from '../../render/plot/bilinear';
import type { Region } from '../../render/plot/heat-map';
import { reliefColour } from '../../render/plot/relief';

/** In pixels, along the longer side. A coarse grid gets several a cell, so that its buildings have sharp edges. */
const LEAST_SIDE = 768;

/** A stretched grid gets pixels as small as its finest cells, up to so many. */
const MOST_PIXELS = 2 ** 22;

const paintedOnce = memoisedWeakly((model: Model): Promise<ImageBitmap> => {
  const { grid } = model;
  const relief = terrainRelief(model);
  const [columns, rows] = model.grid.cells;
  const { cells } = evenGridOver(grid, grid, Math.max(cellCount(grid), MOST_PIXELS));
  const each = Math.ceil(LEAST_SIDE / Math.max(...cells));
  const image = new ImageData(each * cells[0], each * cells[1]);
  const [xs, ys] = cells.map((count, axis) =>
    range(each * count).map((pixel) =>
      cellsUpTo(
        grid,
        axis,
        grid.lower[axis] + ((pixel + 0.5) / (each * count)) * (grid.upper[axis] - grid.lower[axis]),
      ),
    ),
  );
  const pixels = new Uint32Array(image.data.buffer);
  for (let row = 0; row < image.height; row++) {
    for (let column = 0; column < image.width; column++) {
      const across = xs[column];
      const up = ys[image.height - 1 - row];
      const cover = relief.cover[Math.floor(up) * columns + Math.floor(across)];
      const light = interpolated(relief.light, columns, centresRound(across, columns), centresRound(up, rows));
      pixels[row * image.width + column] = reliefColour(cover, light, undefined, row + column);
    }
  }
  return createImageBitmap(image);
});

/** The shaded ground, to lie under what the GPU paints. It is a copy, as the page closes what it is sent. */
export async function groundPicture(model: Model): Promise<Region & { picture: ImageBitmap }> {
  const picture = await createImageBitmap(await paintedOnce(model));
  return { ...wholePlane(model.grid, middleSlice(model.grid)), picture };
}
