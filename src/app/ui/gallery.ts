import { builtInCase } from '../../case/built-in';
import { largestMagnitude, type Field } from '../../common/field';
import { cpuBackend } from '../../cpu/backend';
import { evaluateQuantity } from '../../cpu/quantities';
import { scaledCells } from '../../model/grid';
import { quantityOf, type QuantityName } from '../../model/quantities';
import { cutPlane, middleSlice } from '../../model/slice';
import { describeWaves } from '../../model/wave-parameter';
import { fluidExtent, withBodies } from '../../render/pictures';
import { shareOf } from '../../render/plot/axes';
import { BODY_COLOUR, COLOUR_MAPS, COLOUR_STEPS, colourScale } from '../../render/plot/colours';
import { BackendSimulation } from '../../simulation';
import { GALLERY_ORDER, tellingQuantity } from '../cases/showcase';
import { byId, element, onClick } from './dom';

const SIDE = 48;

/** A case that starts from rest has nothing to show, so it is run a little, on so few cells. */
const STIRRED = { side: 16, steps: 120 };

/** Bodies keep their proportions, and the flow takes a step to go round them. */
const WITH_BODIES = { side: 96, steps: 1 };

const quantityFor = (name: string): QuantityName => (builtInCase(name).bodies ? 'speed' : tellingQuantity(name));

async function glimpse(name: string, side: number, steps: number): Promise<{ values: Field; columns: number }> {
  const { grid: whole, bodies } = builtInCase(name);
  const cells = (bodies ? scaledCells(whole, side) : whole.cells.map(() => side)).map((n, axis) => (axis < 2 ? n : 3));
  const simulation = await BackendSimulation.create(
    builtInCase(name, { 'grid.cells': cells, probes: null }),
    cpuBackend(),
  );
  await simulation.step(steps);
  const { problem } = simulation;
  const field = evaluateQuantity(quantityFor(name), problem, await simulation.readFields())!;
  return { values: cutPlane(problem.grid, middleSlice(problem.grid), withBodies(problem, field)), columns: cells[0] };
}

async function drawThumbnail(canvas: HTMLCanvasElement, name: string): Promise<void> {
  const { bodies } = builtInCase(name);
  let { values, columns } = await (bodies
    ? glimpse(name, WITH_BODIES.side, WITH_BODIES.steps)
    : glimpse(name, SIDE, 0));
  if (largestMagnitude(values) === 0) ({ values, columns } = await glimpse(name, STIRRED.side, STIRRED.steps));
  const scale = colourScale(fluidExtent(values), quantityOf(quantityFor(name)).look);
  const isLine = values.length === columns;
  const rows = isLine ? columns : values.length / columns;
  const image = new ImageData(columns, rows);
  new Uint32Array(image.data.buffer).forEach((_, pixel, pixels) => {
    const [column, row] = [pixel % columns, rows - 1 - Math.floor(pixel / columns)];
    const share = shareOf(scale, values[isLine ? column : row * columns + column]);
    // A line is shown as the area under it.
    const shade = !isLine ? share : row / rows < 0.2 + 0.6 * share ? 0.15 : 0.5;
    pixels[pixel] = Number.isNaN(share)
      ? BODY_COLOUR
      : COLOUR_MAPS[isLine ? 'diverging' : scale.map][Math.round(shade * (COLOUR_STEPS - 1))];
  });
  Object.assign(canvas, { width: columns, height: rows });
  canvas.getContext('2d', { willReadFrequently: true })!.putImageData(image, 0, 0);
}

export function setUpGallery(choose: (name: string) => void): void {
  const dialog = byId<HTMLDialogElement>('gallery');
  const card = (name: string): HTMLElement => {
    const definition = builtInCase(name);
    const { title = name, description = '', grid } = definition;
    const facts = `${grid.cells.length}D, ${describeWaves(definition)}`;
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
