import { addScaled } from '../../common/field';
import type { State } from '../../model/fields';
import { lineStarts, spacing, stride } from '../../model/grid';
import { inertias } from '../../model/terrain';
import type { Problem } from '../../scheme/problem';
import { GHOSTS } from '../../scheme/stencils';
import { stageTimes } from '../../scheme/tableau';
import { diffusionOf } from './diffusion';
import { LineFluxes } from './fluxes';
import { monotonised } from './reconstruction';
import { LineReader } from './sides';
import { keepWithin } from './tracer-bounds';

/** What a stage's mass flux does to a tracer, for each of the two halves of the tableau. */
interface Transport {
  /** δ(m φ)/Δx */
  tracer: Float64Array;
  /** δm/Δx */
  mass: Float64Array;
}

/** The explicit half moves mass by the dissipation of the numerical flux, and the implicit half by q. */
function carry(
  problem: Problem,
  stage: State<Float64Array>,
  tracer: Float64Array,
  dt: number,
): Record<'explicit' | 'implicit', Transport> {
  const { grid, gas, stencil } = problem;
  const [explicit, implicit] = [0, 1].map(() => ({
    tracer: new Float64Array(tracer.length),
    mass: new Float64Array(tracer.length),
  }));
  spacing(grid).forEach((width, axis) => {
    const count = problem.grid.cells[axis];
    const step = stride(problem.grid, axis);
    const fluxes = new LineFluxes(problem, stage, axis, dt);
    const q = fluxes.lines[axis];
    const dissipation = fluxes.flux[grid.cells.length];
    const reader = new LineReader(problem, axis, (side) => side.tracer);
    for (const start of lineStarts(problem.grid, axis)) {
      fluxes.compute(start);
      const line = reader.read(tracer, start);
      for (let face = 0; face <= count; face++) {
        const left = face + GHOSTS - 1;
        const right = face + GHOSTS;
        // The flux whose difference is D·q.
        const central = stencil.faceValue.reduce((sum, weight, j) => sum + weight * (q[left - j] + q[right + j]), 0);
        for (const [half, mass] of [
          [explicit, gas.mach ** 2 * dissipation[face]],
          [implicit, problem.explicitSound ? 0 : central],
        ] as const) {
          const upwind = mass >= 0 ? monotonised(line, left, 1) : monotonised(line, right, -1);
          for (const [i, sign] of [
            [face - 1, 1],
            [face, -1],
          ]) {
            if (i < 0 || i === count) continue;
            half.tracer[start + i * step] += (sign * mass * upwind) / width;
            half.mass[start + i * step] += (sign * mass) / width;
          }
        }
      }
    }
  });
  return { explicit, implicit };
}

/**
 * Moves the concentrations φ through one step, with the very mass fluxes that move ρ, so that ρφ is conserved. Every term is a
 * flux of differences of φ, so that a uniform φ stays so. The stage values of φ come from the explicit tableau alone.
 */
export class TracerStep {
  /** For each stage, the tracers in it. Those of a stage are complete once all stages before it have been added. */
  readonly values: Float64Array[][];
  /** ρⁿ⁺¹ times the change of each. */
  private readonly gains: Float64Array[];

  constructor(
    private readonly problem: Problem,
    private readonly start: Float64Array[],
    private readonly time: number,
    private readonly dt: number,
  ) {
    this.values = problem.tableau.explicit.b.map(() => start.map((tracer) => tracer.slice()));
    this.gains = start.map(({ length }) => new Float64Array(length));
  }

  add(l: number, stage: State<Float64Array>): void {
    const { problem, values, dt } = this;
    const { tableau } = problem;
    values[l].forEach((own, number) => {
      const halves = carry(problem, stage, own, dt);
      const densities = inertias(problem, stage.sigma);
      if (problem.diffusivities[number] > 0)
        addScaled(
          halves.explicit.tracer,
          -1,
          diffusionOf(problem, densities, own, number, this.time + dt * stageTimes(tableau)[l]),
        );
      for (const half of ['explicit', 'implicit'] as const) {
        const { tracer, mass } = halves[half];
        const gain = (from: Float64Array): Float64Array => from.map((value, i) => -dt * (tracer[i] - value * mass[i]));
        const advective = gain(own).map((value, i) => value / densities[i]);
        for (let k = l + 1; k < values.length; k++) addScaled(values[k][number], tableau.explicit.a[k][l], advective);
        addScaled(this.gains[number], tableau[half].b[l], gain(this.start[number]));
      }
    });
  }

  /** `sigma` is that of the new state. */
  finish(sigma: Float64Array): Float64Array[] {
    const { problem } = this;
    const densities = inertias(problem, sigma);
    return this.gains.map((gain, number) => {
      const moved = densities.map((rho, i) => this.start[number][i] + gain[i] / rho);
      return keepWithin(problem.tracerBounds[number], problem, densities, moved);
    });
  }
}
