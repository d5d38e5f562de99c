import { quantityOf } from '../../analysis/quantities';
import { cutPlane, middleSlice } from '../../analysis/slice';
import { BUILT_IN_NAMES, builtInCase } from '../../case/built-in';
import { fieldsOf } from '../../case/fields';
import { setUp } from '../../case/setup';
import { formatNumber } from '../../format';
import { shareOf } from '../../io/plot/axes';
import { COLOUR_MAPS, COLOUR_STEPS, colourScale } from '../../io/plot/colours';
import { extent } from '../../scheme/extent';
import { tellingQuantity } from '../showcase';
import { byId, element, onClick } from './dom';

const SIDE = 48;

/** The initial state, small. */
function thumbnail(name: string): HTMLCanvasElement {
  const cells = builtInCase(name).grid.cells.map((_, axis) => (axis < 2 ? SIDE : 3));
  const { problem, initial, frame } = setUp(builtInCase(name, { 'grid.cells': cells }));
  const { grid } = problem;
  const { of, look } = quantityOf(tellingQuantity(name));
  const values = cutPlane(
    grid,
    middleSlice(grid),
    of(fieldsOf(frame, initial, 0), { grid, gas: frame.gas, plane: [0, 1] })!,
  );
  const scale = colourScale(extent(values), look);
  const image = new ImageData(SIDE, SIDE);
  new Uint32Array(image.data.buffer).forEach((_, pixel, pixels) => {
    const [column, row] = [pixel % SIDE, SIDE - 1 - Math.floor(pixel / SIDE)];
    // A line is shown as the area under it.
    const share =
      cells.length === 1
        ? row / SIDE < 0.2 + 0.6 * shareOf(scale, values[column])
          ? 0.15
          : 0.5
        : shareOf(scale, values[row * SIDE + column]);
    pixels[pixel] = COLOUR_MAPS[cells.length === 1 ? 'diverging' : scale.map][Math.round(share * (COLOUR_STEPS - 1))];
  });
  const canvas = element('canvas', { width: SIDE, height: SIDE });
  canvas.getContext('2d', { willReadFrequently: true })!.putImageData(image, 0, 0);
  return canvas;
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
    return element('button', { value: name, onclick }, thumbnail(name), words);
  };
  onClick('show-gallery', () => {
    if (byId('cards').childElementCount === 0) byId('cards').append(...BUILT_IN_NAMES.map(card));
    dialog.showModal();
  });
}
