// Makes the pictures of the app's gallery, by running each of its cases: node scripts/thumbnails.js [NAME...]
import { writeFileSync } from 'node:fs';
import { createCanvas } from '@napi-rs/canvas';
import { source, vite } from './source.js';

const [WIDTH, HEIGHT] = [360, 200];
const BACKGROUND = '#171c24';
const WATER = { strokeStyle: '#8cc8f5', fillStyle: '#3f8fd066' };
const GROUND = { strokeStyle: '#d2cbba', fillStyle: '#d2cbba' };

const { GALLERY, galleryText } = await source('app/cases/showcase');
const { parseCase } = await source('case/parse');
const { prepareWithFiles } = await source('io/case-files');
const { folderOnDisk } = await source('runtime/disk');
const { evaluateQuantity } = await source('cpu/quantities');
const { scaledCells } = await source('model/grid');
const { mapOf, overGround, scaleOf, spreadOf, withBodies } = await source('render/panels');
const { closeUpOf } = await source('render/close-up');
const { withMoversIn } = await source('model/seen-movers');
const { fluidExtent } = await source('render/plot/colours');
const { scenePanel } = await source('render/scenes');
const { onWater } = await source('render/ground');
const { PRINT_STYLE } = await source('render/plot/axes');
const { drawPlot } = await source('render/plot/figure');
const { openDawn } = await source('runtime/dawn');
const { BackendSimulation } = await source('simulation');

const withoutAxes = { ...PRINT_STYLE, ink: 'transparent', faint: 'transparent' };

function drawLine(pen, values, { lowest, highest } = fluidExtent(values), colours = WATER) {
  pen.beginPath();
  const heightOf = (value) => HEIGHT * (0.8 - (0.62 * (value - lowest)) / (highest - lowest));
  values.forEach((value, i) => pen.lineTo((WIDTH * i) / (values.length - 1), heightOf(value)));
  Object.assign(pen, { ...colours, lineWidth: 3, lineJoin: 'round' }).stroke();
  pen.lineTo(WIDTH, HEIGHT);
  pen.lineTo(0, HEIGHT);
  pen.fill();
}

/** The water over its bed, at the lower end of the grid. */
function drawShore(pen, { surface, bed }, { zoom = 1 }) {
  const [top, bottom] = [surface, bed].map((heights) => heights.subarray(0, heights.length / zoom));
  const heights = { lowest: fluidExtent(bottom).lowest, highest: fluidExtent(top).highest };
  drawLine(pen, top, heights);
  drawLine(pen, bottom, heights, GROUND);
}

/** A part of it fills the picture. */
function drawMap(pen, problem, quantity, values, { crop = [0.5, 0.5], zoom = 1, window, reach }) {
  const colours = (seen) =>
    reach
      ? { map: 'diverging', lowest: -reach, highest: reach }
      : scaleOf(problem, quantity, spreadOf(seen), window !== undefined);
  const map = overGround(problem, mapOf(problem, '', values, colours, window));
  const sides = [map.x, map.y].map(({ lowest, highest }) => highest - lowest);
  const size = Math.min(sides[0] / WIDTH, sides[1] / HEIGHT) / zoom;
  const part = (axis, spare, share) => ({
    ...axis,
    lowest: axis.lowest + share * spare,
    highest: axis.highest - (1 - share) * spare,
  });
  const x = part(map.x, sides[0] - size * WIDTH, crop[0]);
  const y = part(map.y, sides[1] - size * HEIGHT, crop[1]);
  drawPlot(
    pen,
    withoutAxes,
    { left: 0, top: 0, width: WIDTH, height: HEIGHT },
    { ...map, x, y, raster: { ...map.raster, smooth: true } },
  );
}

async function drawThumbnail(
  backend,
  name,
  { quantity, space, reach, end, snapshot: { time = end, side, ...part } = {} },
) {
  const { grid } = parseCase(galleryText(name));
  const overrides = {
    ...(side && { 'grid.cells': scaledCells(grid, side) }),
    ...(time && { 'time.end': time }),
    average: null,
  };
  const start = await prepareWithFiles(parseCase(galleryText(name), overrides), folderOnDisk('.'));
  const simulation = await BackendSimulation.start(start, backend);
  await simulation.run();
  const fields = await simulation.readFields();
  const problem = withMoversIn(simulation.problem, fields);
  const window = grid.focus && closeUpOf(simulation.problem, simulation.progress.time);
  await simulation.dispose();

  const canvas = createCanvas(WIDTH, HEIGHT);
  const pen = Object.assign(canvas.getContext('2d'), { fillStyle: BACKGROUND });
  pen.fillRect(0, 0, WIDTH, HEIGHT);
  const values = withBodies(
    problem,
    onWater(problem, quantity, evaluateQuantity(quantity, problem, fields), fields.depth),
  );
  if (grid.cells.length === 1 && problem.water?.hasFronts && quantity === 'surface') drawShore(pen, fields, part);
  else if (grid.cells.length === 1) drawLine(pen, values);
  else if (grid.cells.length === 2) drawMap(pen, problem, quantity, values, { ...part, window, reach });
  else {
    const size = problem.solids ? 2 * WIDTH : 1.15 * HEIGHT;
    const box = { left: (WIDTH - size) / 2, top: (HEIGHT - size) / 2, width: size, height: size };
    drawPlot(pen, withoutAxes, box, scenePanel({ problem, fields }, quantity, space));
  }
  return canvas.encode('webp', 85);
}

const wanted = process.argv.slice(2);
const runtime = await openDawn();
for (const [name, staging] of Object.values(GALLERY).flatMap(Object.entries)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  writeFileSync(`src/app/thumbnails/${name}.webp`, await drawThumbnail(runtime.backend(), name, staging));
  console.log(name);
}
await runtime.close();
await vite.close();
