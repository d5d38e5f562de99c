import { conveyanceShares, meanLevel, ratedAt, reachesOn } from '../../mesh/conveyance';
import type { MeshSide } from '../../mesh/mesh';
import type { Model } from '../../model/model';
import type { SideValues } from '../../model/openings';
import type { StageWork } from './stage';

/** Each face of a side has its factor times the mean momentum: that which is given, plus that of a rating curve. */
export interface Shares {
  factors: number[];
  rated: number;
}

/** For a step, from the water at its start and what the side is given at its `moments`. */
export function sharesOn(model: Model, { start, water }: StageWork, side: MeshSide, moments: SideValues[]): Shares {
  const [{ axis, upper, inner }, { rating }] = [side, side.side.opening!];
  const { faces, lowest } = reachesOn(
    model,
    side,
    inner.map((i) => start.density[i]),
    water!.roughness,
  );
  const [inwards, open] = [upper ? -1 : 1, faces.findIndex(({ aperture }) => aperture > 0)];
  const most = Math.max(0, ...moments.map(({ motion }) => inwards * motion[axis][open]));
  return {
    factors: conveyanceShares(model.gas, faces, most),
    rated: rating ? -inwards * ratedAt(rating, lowest + meanLevel(faces)) : 0,
  };
}
