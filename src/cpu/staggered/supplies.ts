import { median } from '../../common/field';
import { meshOf, type Mesh } from '../../mesh/mesh';
import type { Model } from '../../model/model';
import { gravityIn, type Culvert } from '../../model/wetting';
import { supplyRate } from '../../scheme/supply-rates';
import type { Flow } from './flow';
import { riseBetween } from './shores';
import type { StageWork, WaterWork } from './stage';

/** That which is open to water in a cell, over the finest cell's. */
export function areaIn({ fraction, metric }: Mesh, i: number): number {
  return fraction[i] * metric.size(i);
}

/** The water in a cell at the start of a step, with what it is owed, over the finest cell's area. */
export function heldIn(model: Model, { start, owed }: Pick<StageWork, 'start' | 'owed'>, i: number): number {
  return Math.max(0, areaIn(meshOf(model), i) * start.density[i] + owed[i]);
}

/** What rain and springs give to a cell up to the stage. They take no more than the culverts leave in it. */
export function suppliedIn(model: Model, work: StageWork, i: number): number {
  const { dt, stage, water } = work;
  const spare = Math.max(0, heldIn(model, work, i) + dt * Math.min(0, water!.piped[i]));
  return Math.max(dt * stage.share * water!.supplied[i], -spare);
}

/** `WaterWork.supplied`, from the fields of the two sources. */
export function suppliedBy(model: Model, rain?: Float64Array, springs: Float64Array[] = []): Float64Array {
  const mesh = meshOf(model);
  const { indexOf, layout } = mesh;
  const supplied = new Float64Array(layout.count);
  rain?.forEach((rate, cell) => (supplied[indexOf[cell]] = areaIn(mesh, indexOf[cell]) * rate));
  springs.forEach(([rate], k) => (supplied[indexOf[model.wetting!.springs[k]]] += rate));
  return supplied;
}

/**
 * The head that drives a culvert: the difference in level, but no more than the depth at its inlet. And its steady discharge
 * under a head of 1, as an orifice that runs full only once it is covered.
 */
function headOn(
  model: Model,
  { enthalpy, density }: Flow,
  { cells, area, height, coefficient }: Culvert,
): [number, number] {
  const mesh = meshOf(model);
  const gravity = gravityIn(model.gas);
  const [from, to] = cells.map((cell) => mesh.indexOf[cell]);
  const head = Math.max(-density[to], Math.min(density[from], riseBetween(mesh, enthalpy, to, from) / gravity));
  const filled = Math.min(1, density[head > 0 ? from : to] / height);
  return [head, coefficient * area * filled * Math.sqrt(2 * gravity)];
}

/**
 * The discharges of the culverts in a step, from those `before`. The water in a pipe takes time to speed up, and more in a long step,
 * which keeps the cells at its ends from swinging against each other. It never passes more than its head would in a steady flow.
 */
export function culvertFlows(
  model: Model,
  work: Pick<StageWork, 'start' | 'owed' | 'dt'>,
  before: Float64Array,
): Float64Array {
  const mesh = meshOf(model);
  const { start, dt } = work;
  return before.map((old, k) => {
    const culvert = model.wetting!.culverts[k];
    const [head, capacity] = headOn(model, start, culvert);
    const [from, to] = culvert.cells.map((cell) => mesh.indexOf[cell]);
    const response = Math.min(
      (dt * gravityIn(model.gas) * culvert.area) / culvert.length,
      Math.min(areaIn(mesh, from), areaIn(mesh, to)) / (2 * dt),
    );
    const free = old + response * head;
    const flow =
      capacity && (2 * free * capacity) / (capacity + Math.sqrt(capacity ** 2 + 4 * response * Math.abs(free)));
    const steady = Math.sign(head) * capacity * Math.sqrt(Math.abs(head));
    return median(-heldIn(model, work, to) / dt, heldIn(model, work, from) / dt, median(0, flow, steady));
  });
}

/** That of a step in which the culverts have these `flows`, before its first stage. Undefined for a gas. */
export function waterWork(model: Model, flows: Float64Array): WaterWork | undefined {
  if (!model.wetting) return undefined;
  const { indexOf, layout, codes } = meshOf(model);
  const zeros = (): Float64Array => new Float64Array(layout.count);
  const piped = zeros();
  model.wetting.culverts.forEach(({ cells: [from, to] }, k) => {
    piped[indexOf[from]] = -flows[k];
    piped[indexOf[to]] = flows[k];
  });
  return {
    supplied: zeros(),
    piped,
    feeds: zeros(),
    follows: zeros(),
    known: codes.map(zeros),
    braked: codes.map(zeros),
  };
}

/** The greatest `supplyRate` of the springs at their peaks, and of the culverts. */
export function pointRate(model: Model, flow: Flow, flows: Float64Array): number {
  const mesh = meshOf(model);
  const { springs, culverts } = model.wetting!;
  const rateIn = (cell: number, supply: number): number =>
    supplyRate(model, supply / areaIn(mesh, mesh.indexOf[cell]), flow.density[mesh.indexOf[cell]]);
  const peaks = model.sources.find(({ kind }) => kind === 'springs')?.strength ?? [];
  const ofCulverts = culverts.flatMap((culvert, k) => {
    const [head, capacity] = headOn(model, flow, culvert);
    return culvert.cells.map((cell) =>
      rateIn(cell, Math.max(Math.abs(flows[k]), capacity * Math.sqrt(Math.abs(head)))),
    );
  });
  return Math.max(0, ...springs.map((cell, k) => rateIn(cell, peaks[k])), ...ofCulverts);
}
