import { closedFaces, type SurfaceFlow } from '../model/domain';
import type { State } from '../model/fields';
import { inertia, soundSpeed } from '../model/gas';
import { spacing } from '../model/grid';
import { resolvedWidths, type Model } from '../model/model';
import { slidingFlux, SLOWEST_SLIP, type Surface, type SurfaceLink } from '../model/surface-links';

function slipFlux(
  model: Model,
  { weights }: SurfaceLink,
  { sigma, momentum }: State<Float64Array>,
  [from, to]: number[],
  slowness: number,
): number {
  const mean = momentum.map((q) => (q[from] + q[to]) / 2);
  const rest = model.rest && (model.rest[from] + model.rest[to]) / 2;
  const speed = Math.hypot(...mean) / inertia(model.gas, (sigma[from] + sigma[to]) / 2, rest);
  return (
    Math.min(1, (speed * slowness) / SLOWEST_SLIP) * weights.reduce((sum, weight, axis) => sum + weight * mean[axis], 0)
  );
}

/** The flow along the surfaces in a step from the state `start`. */
export function surfaceFlowOf(
  model: Model,
  { links, normals }: Surface,
  start: State<Float64Array>,
  dt: number,
): SurfaceFlow {
  const [faces, widths] = [closedFaces(model), spacing(model.grid)];
  const sound = Math.min(soundSpeed(model.gas, 0), 1e20);
  const slowness = Math.max(1 / sound, sound * (dt / Math.min(...resolvedWidths(model))) ** 2);
  const perFace = new Float64Array(faces.length);
  const leave = (face: number, flux: number): void =>
    void (perFace[face] += (faces[face].upper ? 2 : -2) * flux * widths[faces[face].axis]);
  const transfers = links.map((link) => {
    const [from, to] = [faces[link.from].cell, faces[link.to].cell];
    const flux = model.solids!.sliding ? slidingFlux(model, link) : slipFlux(model, link, start, [from, to], slowness);
    leave(link.from, flux);
    if (link.to !== link.from) leave(link.to, -flux);
    return flux > 0
      ? { from, to, flux, body: faces[link.to].body }
      : { from: to, to: from, flux: -flux, body: faces[link.from].body };
  });
  return { transfers, perFace, normals: model.solids!.sliding ? undefined : normals };
}

/**
 * The stencils let fluid in through a closed face with the velocity of the cell that it enters. This is the momentum that
 * a transfer brings beyond that, as it has the velocity of the cell that it comes from.
 */
export function carriedMomentum(
  { gas, rest }: Model,
  { sigma, momentum }: State<Float64Array>,
  { from, to, flux }: SurfaceFlow['transfers'][number],
): number[] {
  return momentum.map(
    (q) => flux * (q[from] / inertia(gas, sigma[from], rest?.[from]) - q[to] / inertia(gas, sigma[to], rest?.[to])),
  );
}
