import { sum } from 'd3-array';
import { conveyanceShares, meanLevel, ratedAt, reachesOn } from '../../mesh/conveyance';
import { apertureOf, meshOf, type MeshSide } from '../../mesh/mesh';
import { crossingsOf } from '../../mesh/sections';
import { spacing } from '../../model/grid';
import type { Model } from '../../model/model';
import type { SideValues } from '../../model/openings';
import type { Flow } from './flow';
import type { StageWork } from './stage';

/** Each face of a side has its factor times the mean momentum: that which is given, plus that of a rating curve. */
export interface Shares {
  factors: number[];
  rated: number;
}

/** From the latest water, and what the side is given at the `moments` of the step. */
export function sharesOn(model: Model, { latest, water }: StageWork, side: MeshSide, moments: SideValues[]): Shares {
  const { axis, upper, inner } = side;
  const { rating } = side.side.opening!;
  const { faces, lowest } = reachesOn(
    model,
    side,
    inner.map((i) => latest.density[i]),
    water!.roughness,
  );
  const inwards = upper ? -1 : 1;
  const open = faces.findIndex(({ aperture }) => aperture > 0);
  const most = Math.max(0, ...moments.map(({ motion }) => inwards * motion[axis][open]));
  return {
    factors: conveyanceShares(model.gas, faces, most),
    rated: rating ? -inwards * ratedAt(rating, lowest + meanLevel(faces)) : 0,
  };
}

/** Those of a flow through each section, and of the culverts, which have these `flows`. A dry cell gives nothing. */
export function dischargesOf(model: Model, { velocity, sections, density }: Flow, flows: Float64Array): number[] {
  const { layout, codes, below, metric } = meshOf(model);
  const { film, sections: lines } = model.wetting!;
  const widths = spacing(model.grid);
  const passing = (axis: number, face: number): number => {
    const u = velocity[axis][face];
    return density[u > 0 ? below[axis][face] : face] > film
      ? apertureOf(codes[axis][face]) * metric.area(axis, face) * sections[axis][face] * u
      : 0;
  };
  const ofLines = lines.map((line) =>
    sum(crossingsOf(layout, line), ({ axis, face, sign }) => (sign * passing(axis, face)) / widths[axis]),
  );
  return [...ofLines, ...flows].map((flow) => widths.reduce((product, width) => product * width, flow));
}
