import type { Equations } from '../../model/equations';
import { inertia } from '../../model/gas';
import type { Model } from '../../model/model';

/** Writes the advective flux F(W) along an axis for W = (q, σ), and returns the speed that carries W. */
export type AdvectiveFlux = (model: Model, axis: number, w: Float64Array, flux: Float64Array) => number;

export const ADVECTIVE_FLUXES: Record<Equations['kind'], AdvectiveFlux> = {
  /** F = (q⊗q/ρ, 0). The flux of mass is implicit. */
  euler({ gas }, axis, w, flux) {
    const sigma = w.length - 1;
    const speed = w[axis] / inertia(gas, w[sigma]);
    for (let c = 0; c < sigma; c++) flux[c] = speed * w[c];
    flux[sigma] = 0;
    return Math.abs(speed);
  },
  /** F = ū W */
  wave({ equations }, axis, w, flux) {
    for (let c = 0; c < w.length; c++) flux[c] = equations.stream[axis] * w[c];
    return Math.abs(equations.stream[axis]);
  },
};
