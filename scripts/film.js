// Makes the moving picture of the README, one period of the vortex street: node scripts/film.js
import { writeFileSync } from 'node:fs';
import { createCanvas, GifEncoder } from '@napi-rs/canvas';
import { source, vite } from './source.js';

const [WIDTH, HEIGHT, FRAMES] = [720, 220, 32];
const SETTLED = 55;

const { lateBehaviour } = await source('analysis/late-behaviour');
const { builtInCase } = await source('case/built-in');
const { evaluateQuantity } = await source('cpu/quantities');
const { heatMap, withBodies } = await source('render/panels');
const { PRINT_STYLE } = await source('render/plot/axes');
const { drawPlot } = await source('render/plot/figure');
const { openDawn } = await source('runtime/dawn');
const { BackendSimulation } = await source('simulation');

const runtime = await openDawn();
const street = builtInCase('vortex-street', { 'scheme.preset': 'fast', tracers: null, 'sides.xLower.tracers': null });
const simulation = await BackendSimulation.create(street, runtime.backend());
await simulation.run({ until: SETTLED });
const { frequency } = lateBehaviour(simulation.readHistory(), SETTLED - 20)['cylinder.forceY'];

const pen = createCanvas(WIDTH, HEIGHT).getContext('2d');
const film = new GifEncoder(WIDTH, HEIGHT);
for (let frame = 1; frame <= FRAMES; frame++) {
  await simulation.run({ until: SETTLED + frame / FRAMES / frequency });
  const { problem } = simulation;
  const values = withBodies(problem, evaluateQuantity('vorticity', problem, await simulation.readFields()));
  const map = heatMap(problem.grid, '', values, { lowest: -3, highest: 3, map: 'diverging' });
  const window = { x: { label: '', lowest: -2, highest: 15 }, y: { label: '', lowest: -2.6, highest: 2.6 } };
  const box = { left: 0, top: 0, width: WIDTH, height: HEIGHT };
  drawPlot(pen, PRINT_STYLE, box, { ...map, ...window, raster: { ...map.raster, smooth: true } });
  film.addFrame(new Uint8Array(pen.getImageData(0, 0, WIDTH, HEIGHT).data), WIDTH, HEIGHT, { delay: 60 });
}
writeFileSync('docs/images/vortex-street.gif', film.finish());
await simulation.dispose();
await runtime.close();
await vite.close();
