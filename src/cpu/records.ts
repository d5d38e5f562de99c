import type { Field } from '../common/field';
import { closedFaces, runsAlong, type Run } from '../model/domain';
import type { State } from '../model/fields';
import { continuedPressure } from '../model/gas';
import { spacing } from '../model/grid';
import type { Tap } from '../model/probes';
import { pushesExplicitly, type Problem, type StageState } from '../scheme/problem';
import { GHOSTS } from '../scheme/stencils';
import { heldOnWall, wallDensity, wallWeights } from '../scheme/wall-weights';
import { LineFluxes } from './fluxes';
import { LineReader, restReader } from './sides';
import { carriedMomentum } from './surface-flow';
import { forEachStress } from './viscosity';

/**
 * The force on each body is the momentum that the scheme loses through its closed faces in a step, over Δt. So it is the
 * mean over that step, and exactly what the fluid has lost. `heldTerms` are the sources of each stage that the pressure can hold.
 */
export function forcesOnBodies(
  problem: Problem,
  stages: StageState[],
  dt: number,
  heldTerms: (stage: number) => Float64Array[][],
): number[] {
  const { grid, gas, bodies, tableau, stencil, sources } = problem;
  const [faces, widths] = [closedFaces(problem), spacing(grid)];
  const volume = widths.reduce((product, width) => product * width);
  const viscosity = sources.find(({ kind }) => kind === 'viscosity')?.strength[0];
  // The last is that on the land, which is not kept.
  const forces = [...bodies, 'land'].map(() => widths.map(() => 0));
  /** `fluxAt` gives the flux of a component of the momentum through a face of the run, upwards. */
  const addFlux = ({ ends, count }: Run, axis: number, component: number, fluxAt: (face: number) => number): void =>
    ends.forEach((end, upper) => {
      if (end >= 0)
        forces[faces[end].body][component] += ((upper ? volume : -volume) / widths[axis]) * fluxAt(upper * count);
    });

  stages.forEach((stage, k) => {
    const [explicit, implicit] = [tableau.explicit.b[k], tableau.implicit.b[k]];
    if (faces.length === 0 || bodies.length === 0 || (explicit === 0 && implicit === 0)) return;
    widths.forEach((_, axis) => {
      const fluxes = new LineFluxes(stage.problem, stage, axis, dt);
      const pressures = new LineReader(stage.problem, axis, (side) => side.pressure);
      const readRests = restReader(problem, axis);
      const mirrored = readRests ? stage.sigma : stage.sigma.map((sigma) => continuedPressure(gas, sigma));
      for (const run of runsAlong(problem, axis).filter(({ ends }) => Math.max(...ends) >= 0)) {
        fluxes.compute(run);
        widths.forEach((_, c) => addFlux(run, axis, c, (face) => explicit * fluxes.flux[c][face]));
        const [rests, values] = [readRests?.(run), pressures.read(mirrored, run)];
        const line = rests ? values.map((sigma, i) => continuedPressure(gas, sigma, rests[i])) : values;
        const onFace = (face: number): number =>
          stencil.faceValue.reduce(
            (sum, weight, j) => sum + weight * (line[GHOSTS + face + j] + line[GHOSTS + face - 1 - j]),
            0,
          );
        addFlux(run, axis, axis, (face) => (pushesExplicitly(problem) ? explicit : implicit) * onFace(face));
      }
    });
    if (viscosity)
      forEachStress(stage.problem, stage, viscosity, (stress, run, axis, c) =>
        addFlux(run, axis, c, (face) => -explicit * stress[face]),
      );
    for (const transfer of stage.problem.surfaceFlow?.transfers ?? [])
      carriedMomentum(problem, stage, transfer).forEach(
        (gain, c) => (forces[transfer.body][c] -= explicit * volume * gain),
      );
    // The part of a force that the cells beside a wall leave out rests on that wall.
    for (const term of heldTerms(k)) {
      for (const { cell, inner, axis, body, count } of faces) {
        const share = wallWeights(stencil, count).reduce((sum, weight) => sum + weight);
        const held =
          wallDensity(problem, stage.sigma, cell) * heldOnWall(problem, stage.sigma, term[axis], [cell, inner]);
        forces[body][axis] -= explicit * volume * share * held;
      }
    }
  });
  return forces.slice(0, -1).flat();
}

/** q, σ and the tracers at one probe. */
export function readProbe(taps: Tap[], { momentum, sigma, tracers = [] }: State): number[] {
  const read = (field: Field, share: 'share' | 'sigmaShare' = 'share'): number =>
    taps.reduce((sum, tap) => sum + tap[share] * field[tap.cell], 0);
  return [...momentum.map((q) => read(q)), read(sigma, 'sigmaShare'), ...tracers.map((tracer) => read(tracer))];
}
