import { components } from '../analysis/norms';
import type { Fields } from '../model/fields';
import type { Model } from '../model/model';
import { labelOf, quantityOf, type Look, type QuantityName } from '../model/quantities';
import { withMoversIn } from '../model/seen-movers';
import { tellingSlice } from '../model/slice';
import { onWater } from './ground';
import { bodyStretches, EXACT_LINE, heatMap, overGround, profile, withBodies } from './panels';
import { figureOf, type Portrait } from './pictures';
import type { ColourScale } from './plot/colours';
import type { Figure, Panel } from './plot/figure';
import type { HeatMap } from './plot/heat-map';

export interface Rivals {
  gpu: Float64Array;
  cpu: Float64Array;
  exact?: Float64Array;
  /** Of the water in each. Maps leave out the ground that is dry in both. */
  depths?: (Float64Array | undefined)[];
}

export function rivalLines({
  gpu,
  cpu,
  exact,
}: Record<'gpu' | 'cpu', ArrayLike<number>> & { exact?: ArrayLike<number> }): Parameters<typeof profile>[2] {
  return [
    { label: 'GPU', y: gpu },
    { label: 'CPU', y: cpu, dashed: true },
    { ...EXACT_LINE, y: exact },
  ];
}

/** The GPU and the CPU on one scale, and their difference. */
export function rivalPanels(
  model: Model,
  name: QuantityName,
  { exact, depths: [first, second] = [], ...found }: Rivals,
  slice = tellingSlice(model),
): Panel[] {
  const { grid } = model;
  const { look } = quantityOf(name);
  const title = labelOf(name, 'title', grid.cells.length, slice.normal);
  const rivals = {
    gpu: withBodies(model, found.gpu),
    cpu: withBodies(model, found.cpu),
    exact: exact && withBodies(model, exact),
  };
  const difference = rivals.gpu.map((value, i) => value - rivals.cpu[i]);
  if (grid.cells.length === 1)
    return [profile(grid, title, rivalLines(rivals)), profile(grid, 'GPU − CPU', [{ label: '', y: difference }])].map(
      (plot) => ({ ...plot, bodies: bodyStretches(model) }),
    );
  const depth = first?.map((value, cell) => Math.max(value, second![cell]));
  const mapOf = (heading: string, values: Float64Array, colours?: ColourScale | Look): HeatMap =>
    overGround(model, heatMap(grid, heading, onWater(model, name, values, depth), colours, slice));
  const cpu = mapOf(`CPU: ${title}`, rivals.cpu, look);
  return [mapOf(`GPU: ${title}`, rivals.gpu, cpu.scale), cpu, mapOf('GPU − CPU', difference, 'signed')];
}

export function comparisonFigure(portrait: Portrait, reference: Fields): Figure {
  const problem = withMoversIn(portrait.problem, portrait.fields);
  const rows = Object.entries(components(portrait.fields)).map(([name, gpu]) => {
    const rivals = { gpu, cpu: components(reference)[name], exact: components(portrait.exact ?? {})[name] };
    return rivalPanels(problem, name as QuantityName, {
      ...rivals,
      depths: [portrait.fields.depth, reference.depth],
    });
  });
  return figureOf({ ...portrait, problem }, rows);
}
