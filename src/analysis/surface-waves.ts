import { sum } from 'd3-array';
import { fluidBeside } from '../model/domain';
import { cellSizes, stretches, stride } from '../model/grid';
import { weighed } from '../model/means';
import { resolvedWidths, type Model } from '../model/model';
import { depthOf, gravityIn } from '../model/wetting';

/** A step in the surface of this share of the depth makes a bore, which shortens the steps by itself. */
const BORE_SHARE = 0.2;

/**
 * The wave number of the surface of water, and the share of the energy that lies in its height. They come from its slope and its
 * curvature within the water, so that neither a shore nor the fall of a river counts. Undefined if it is flat, or has a bore.
 */
export function surfaceWaves(
  model: Model,
  sigma: Float64Array,
  velocity: Float64Array[],
): { k: number; share: number } | undefined {
  const { gas, grid, rest, solids, wetting } = model;
  const depths = sigma.map((value, cell) => (solids?.fraction[cell] === 0 ? 0 : depthOf(gas, value, rest?.[cell])));
  const surface = sigma.map((value, cell) => gas.compressibility * value + (wetting!.lift?.[cell] ?? 0));
  let slopes = 0;
  let curvatures = 0;
  for (const [axis, width] of resolvedWidths(model).entries()) {
    const own = stretches(grid, axis);
    const step = stride(grid, axis);
    const widthOf = (cell: number): number => width * own[Math.floor(cell / step) % own.length];
    for (let cell = 0; cell < depths.length; cell++) {
      const [lower, upper] = [-1, 1].map((towards) => fluidBeside(model, cell, axis, towards));
      if (lower === undefined || upper === undefined || !(depths[lower] && depths[cell] && depths[upper])) continue;
      const behind = surface[cell] - surface[lower];
      const ahead = surface[upper] - surface[cell];
      if (Math.abs(ahead) > BORE_SHARE * Math.max(depths[cell], depths[upper])) return undefined;
      const [back, on] = [lower, upper].map((other) => (widthOf(cell) + widthOf(other)) / 2);
      const size = cellSizes(grid)?.[cell] ?? 1;
      slopes += size * (ahead / on) ** 2;
      curvatures += size * ((ahead / on - behind / back) / widthOf(cell)) ** 2;
    }
  }
  if (curvatures === 0) return undefined;
  const potential = (gravityIn(gas) * slopes ** 2) / curvatures;
  const volumes = weighed(grid, depths);
  const kinetic = sum(velocity, (u) => sum(u, (speed, cell) => volumes[cell] * speed ** 2));
  return { k: Math.sqrt(curvatures / slopes), share: potential / (potential + kinetic) };
}
