import { memoisedWeakly } from '../../common/memoised';
import type { Model } from '../../model/model';
import { middleSlice } from '../../model/slice';
import { terrainRelief } from '../../render/ground';
import { wholePlane } from '../../render/pictures';
import type { Region } from '../../render/plot/heat-map';
import { lightAt, reliefColour } from '../../render/plot/relief';

/** In pixels, along the longer side. A coarse grid gets several a cell, so that its buildings have sharp edges. */
const LEAST_SIDE = 768;

const paintedOnce = memoisedWeakly((model: Model): Promise<ImageBitmap> => {
  const [relief, [columns, rows]] = [terrainRelief(model), model.grid.cells];
  const each = Math.ceil(LEAST_SIDE / Math.max(columns, rows));
  const image = new ImageData(each * columns, each * rows);
  const pixels = new Uint32Array(image.data.buffer);
  for (let row = 0; row < image.height; row++) {
    for (let column = 0; column < image.width; column++) {
      const [across, up] = [(column + 0.5) / each, rows - (row + 0.5) / each];
      const cover = relief.cover[Math.floor(up) * columns + Math.floor(across)];
      const light = lightAt(relief, columns, across, up);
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
