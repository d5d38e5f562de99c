import type { Fields } from './fields';
import type { Model } from './model';

/**
 * The model with its moving bodies where some fields show them, for what is drawn or derived from those. Within half a cell of such a
 * surface the open share of a cell tells how deep it lies. All of them count as the first, and the faces stay as they are.
 */
export function withMoversIn<Given extends Model>(model: Given, { solid, fluidFraction }: Partial<Fields>): Given {
  const { solids, movers } = model;
  if (!solids || movers.length === 0 || !solid || !fluidFraction) return model;
  const { owner, fraction, depths } = solids;
  return {
    ...model,
    solids: {
      ...solids,
      owner: owner.map((own, cell) => own || solid[cell] * (movers[0].body + 1)),
      fraction: new Float32Array(fluidFraction),
      depths: depths.map((own, cell) => (fraction[cell] === 1 ? Math.max(own, 0.5 - fluidFraction[cell]) : own)),
    },
  };
}
