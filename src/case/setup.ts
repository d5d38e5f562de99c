import { extent, meanOf } from '../common/field';
import { fillClosed, fillSolids, inFluid } from '../model/cover';
import { DENSITY_FORMS, densityFields, sigmaFrom, velocityOf, type Fields, type State } from '../model/fields';
import { inertia } from '../model/gas';
import type { Model } from '../model/model';
import { heldSigmas } from '../model/openings';
import { creeps } from '../scheme/diffusion';
import type { Problem } from '../scheme/problem';
import { hasStaggeredTerm } from '../scheme/staggered';
import { scalesOf } from './calibration';
import { statedProblem } from './conversion';
import { sampleKeys, type Samples } from './formulas';
import { gasGround, type Ground } from './ground';
import { checkColumns, checkDensity, checkGivenDensity, checkLaws, checkRoughness } from './initial-checks';
import { surfaceFrom, wetCover, type InitialWater } from './initial-water';
import { lessLift } from './lift';
import { outline } from './problem';
import { waterFields } from './results';
import type { Case, Flow } from './schema';
import { notesOn } from './scheme-choice';
import { initialTracers } from './tracers';
import { riseOf, waterGround } from './water';

/** σ from whichever form is given. */
function sigmaOf(samples: Samples<keyof Flow>, model: Model): Float64Array | undefined {
  const { water, gas } = model;
  const surface = water && surfaceFrom(samples, water.bed);
  if (surface) return riseOf(surface, water).map((rise) => rise / gas.mach ** 2);
  const form = DENSITY_FORMS.find((each) => samples[each]);
  return form && sigmaFrom(model, form, samples[form]![0]);
}

/** Returns the part of a velocity whose discrete divergence is 0. The staggered scheme finds that later, on its faces. */
export type Projection = (problem: Problem, velocity: Float64Array[]) => Float64Array[];

/** At ε = 0 an outflow sets the level of the pressure at once, so the initial data start from that level. */
function levelWithOutflows(problem: Problem, sigma: Float64Array): void {
  const held = heldSigmas(problem);
  if (!held || problem.gas.mach > 0) return;
  const { lowest, highest } = extent(sigma);
  if (held.highest >= lowest && held.lowest <= highest) return;
  const shift = (held.lowest + held.highest) / 2 - meanOf(sigma);
  for (let cell = 0; cell < sigma.length; cell++) sigma[cell] += shift;
}

/** Whether the staggered scheme can do all that a plain box asks for. */
function mayLeaveBox(definition: Case, { equations, sources }: Problem): boolean {
  const isFree = definition.scheme.grid !== 'collocated' && notesOn(definition, true).length === 0;
  return isFree && equations.kind === 'euler' && sources.every(hasStaggeredTerm);
}

/** Samples and checks the initial data of a case. The results are in the terms of the case. */
export function initialState(
  definition: Case,
  project: Projection,
  { solids, movers, flood }: Pick<Ground, 'solids' | 'movers'> & { flood?: InitialWater } = {},
): { state: State<Float64Array>; problem: Problem } {
  const wet =
    flood &&
    wetCover(
      fillClosed(
        { solids },
        flood.surface.map((height, cell) => height - flood.bed[cell]),
      ),
    );
  const samples = sampleKeys(
    definition,
    'initial.',
    definition.initial,
    0,
    wet ? { ...wet, owner: solids?.owner ?? wet.owner } : solids,
  );
  if (flood) samples.surface = [flood.surface];
  if (samples.density && definition.equations !== 'wave')
    checkGivenDensity(definition.grid, samples.density[0], solids);
  // The mean changes no extreme of the density, so the closed cells need no care from here on.
  const withMean = (field: Float64Array): Float64Array =>
    solids ? fillClosed({ solids }, field, meanOf(inFluid({ solids }, field))) : field;
  for (const form of DENSITY_FORMS) samples[form]?.forEach(withMean);
  const tracers = Object.values(sampleKeys(definition, 'tracers.', initialTracers(definition), 0, solids)).map(
    (components) => components![0],
  );
  const ground = flood
    ? waterGround(definition, { ...outline(definition), solids }, flood)
    : { ...gasGround(definition, solids, samples.density?.[0]), movers };
  const bare = outline(definition, ground);
  const { gas, rest } = bare;

  // resolveCase has seen to it that one form of each is there.
  const sigma = sigmaOf(samples, bare)!;
  if (rest) fillClosed(bare, sigma);
  else if (flood) withMean(sigma);
  if (!bare.wetting) checkDensity(bare, samples, sigma);
  checkColumns(bare);
  const tracerBounds = tracers.map((tracer) => extent(inFluid(ground, tracer)));
  const problem = statedProblem(definition, ground, tracerBounds);
  levelWithOutflows(problem, sigma);
  let momentum = samples.momentum ?? samples.velocity!;
  const scale = (factor: (rho: number) => number): void => {
    for (const component of momentum)
      for (let cell = 0; cell < sigma.length; cell++)
        component[cell] *= factor(inertia(gas, sigma[cell], rest?.[cell]));
  };
  if (definition.project) {
    if (samples.momentum) scale((rho) => (rho > 0 ? 1 / rho : 0));
    const level = rest ? 0 : meanOf(sigma);
    sigma.forEach(
      (_, cell) =>
        wet?.fraction[cell] !== 0 && (sigma[cell] = Math.max(level, -(rest?.[cell] ?? Infinity) / gas.compressibility)),
    );
    if (!problem.isStaggered) momentum = project(problem, momentum);
  }
  if (samples.velocity || definition.project) scale((rho) => rho);

  const state = { sigma, momentum, tracers };
  checkRoughness(definition, problem, state);
  checkLaws(problem, state);
  const leavesBox =
    !problem.isStaggered && mayLeaveBox(definition, problem) && creeps(problem, scalesOf(problem, state).speed);
  return { state, problem: leavesBox ? statedProblem(definition, { ...ground, creeps: true }, tracerBounds) : problem };
}

/** As much of the exact velocity and density deviation as the case gives; in shallow water, with its surface. */
export function exactFlow(definition: Case, model: Model, time: number): Partial<Fields> | undefined {
  if (!definition.exact) return undefined;
  const samples = sampleKeys(definition, 'exact.', definition.exact, time, model.solids);
  const given = sigmaOf(samples, model);
  const sigma = given && fillClosed(model, given);
  const velocity = samples.momentum && sigma ? velocityOf(model, sigma, samples.momentum) : samples.velocity;
  for (const component of velocity ?? []) fillSolids(model, component);
  return { time, ...(sigma && { densityDeviation: sigma, ...waterFields(model, lessLift(model, sigma)) }), velocity };
}

/** The same, with the density in all three forms. */
export function exactFields(definition: Case, model: Model, time: number): Partial<Fields> | undefined {
  const flow = exactFlow(definition, model, time);
  return flow?.densityDeviation ? { ...flow, ...densityFields(model, flow.densityDeviation) } : flow;
}
