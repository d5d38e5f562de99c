import { builtInCase } from '../../case/built-in';
import { extent, largestMagnitude, type Field } from '../../common/field';
import { formatNumber } from '../../common/format';
import { cpuBackend } from '../../cpu/backend';
import { evaluateQuantity } from '../../cpu/quantities';
import { quantityOf } from '../../model/quantities';
import { cutPlane, middleSlice } from '../../model/slice';
import { shareOf } from '../../render/plot/axes';
import { COLOUR_MAPS, COLOUR_STEPS, colourScale } from '../../render/plot/colours';
import { BackendSimulation } from '../../simulation';
import { GALLERY_ORDER, tellingQuantity } from '../cases/showcase';
import { byId, element, onClick } from './dom';

const SIDE = 48;

/** A case that starts from rest has nothing to show, so it is run a little, on so few cells. */
const STIRRED = { side: 16, steps: 120 };

async function glimpse(name: string, side: number, steps: number): Promise<Field> {
  const cells = builtInCase(name).grid.cells.map((_, axis) => (axis < 2 ? side : 3));
  const simulation = await BackendSimulation.create(builtInCase(name, { 'grid.cells': cells }), cpuBackend());
  await simulation.step(steps);
  const { grid } = simulation.problem;
  return cutPlane(
    grid,
    middleSlice(grid),
    evaluateQuantity(tellingQuantity(name), simulation.problem, await simulation.readFields())!,
  );
}

async function drawThumbnail(canvas: HTMLCanvasElement, name: string): Promise<void> {
  let [side, values] = [SIDE, await glimpse(name, SIDE, 0)];
  if (largestMagnitude(values) === 0) [side, values] = [STIRRED.side, await glimpse(name, STIRRED.side, STIRRED.steps)];
  const scale = colourScale(extent(values), quantityOf(tellingQuantity(name)).look);
  const isLine = values.length === side;
  const image = new ImageData(side, side);
  new Uint32Array(image.data.buffer).forEach((_, pixel, pixels) => {
    const [column, row] = [pixel % side, side - 1 - Math.floor(pixel / side)];
    const share = shareOf(scale, values[isLine ? column : row * side + column]);
    // A line is shown as the area under it.
    const shade = !isLine ? share : row / side < 0.2 + 0.6 * share ? 0.15 : 0.5;
    pixels[pixel] = COLOUR_MAPS[isLine ? 'diverging' : scale.map][Math.round(shade * (COLOUR_STEPS - 1))];
  });
  canvas.width = canvas.height = side;
  canvas.getContext('2d', { willReadFrequently: true })!.putImageData(image, 0, 0);
}

export function setUpGallery(choose: (name: string) => void): void {
  const dialog = byId<HTMLDialogElement>('gallery');
  const card = (name: string): HTMLElement => {
    const { title = name, description = '', grid, mach } = builtInCase(name);
    const facts = `${grid.cells.length}D, ε = ${formatNumber(mach, 2)}`;
    const words = element(
      'span',
      {},
      element('strong', {}, title),
      element('small', {}, description),
      element('small', {}, facts),
    );
    const onclick = (): void => {
      dialog.close();
      choose(name);
    };
    const canvas = element('canvas');
    void drawThumbnail(canvas, name);
    return element('button', { value: name, onclick }, canvas, words);
  };
  onClick('show-gallery', () => {
    if (byId('cards').childElementCount === 0) byId('cards').append(...GALLERY_ORDER.map(card));
    dialog.showModal();
  });
}
