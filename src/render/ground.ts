import { FILM_SHARE } from '../analysis/flood';
import { memoisedWeakly } from '../common/memoised';
import { centres } from '../model/grid';
import type { Model } from '../model/model';
import type { QuantityName } from '../model/quantities';
import { COVERS, reliefOf, type Relief } from './plot/relief';

/** Of shallow water in two dimensions. */
export const terrainRelief = memoisedWeakly(({ grid, water, solids, bodies }: Model): Relief => {
  const cover = Uint8Array.from(water!.bed, (_, cell) => {
    const owner = solids?.owner[cell] ?? 0;
    if (water!.outside?.[cell]) return COVERS.noData;
    return owner > 0 && owner <= bodies.length ? COVERS.building : 0;
  });
  return reliefOf(
    water!.bed,
    cover,
    [0, 1].map((axis) => centres(grid, axis)),
  );
});

/** Whether its maps show the ground where there is no water. */
export function liesOnGround({ grid, wetting }: Model): boolean {
  return wetting !== undefined && grid.cells.length === 2;
}

/** Whether, beside that, it starts with dry ground or a jump. */
export function hasShore(model: Model): boolean {
  return liesOnGround(model) && model.water!.hasFronts === true;
}

/** What shows under the map of a model where its values are NaN, if that is not the grey of bodies. */
export function groundUnder(model: Model): Relief | undefined {
  return liesOnGround(model) ? terrainRelief(model) : undefined;
}

/** The depth up to which a map leaves a quantity out, if it does. Unlike `filmDepth` it needs no fields, which a live picture lacks. */
export function hiddenDepth(model: Model, name: QuantityName): number | undefined {
  return liesOnGround(model) && name !== 'bed'
    ? Math.min(model.arrivalDepth!, FILM_SHARE * model.gas.referenceDensity)
    : undefined;
}

/** With NaN on dry ground, which would else set the ends of the colours. */
export function onWater(model: Model, name: QuantityName, values: Float64Array, depth?: Float64Array): Float64Array {
  const film = hiddenDepth(model, name);
  return film === undefined || !depth ? values : values.map((value, cell) => (depth[cell] > film ? value : NaN));
}
