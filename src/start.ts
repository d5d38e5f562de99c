import { bodyWarnings } from './analysis/body-warnings';
import { solenoidalPart } from './analysis/helmholtz';
import { calibrate, type Calibration } from './case/calibration';
import { toSolverState } from './case/conversion';
import { checkRange } from './case/initial-checks';
import { rastersOf, withRasters, type Rasters } from './case/rasters';
import { surveyBodies } from './case/references';
import type { Case } from './case/schema';
import { checkTablesAreRead } from './case/series';
import { exactFlow, initialState } from './case/setup';
import { placeBodies } from './case/solids';
import type { BodyFile } from './mesh/shapes/shape';
import type { State, WholeState } from './model/fields';
import type { Reference } from './model/reference';
import type { Problem } from './scheme/problem';

/** A case with its initial data sampled, from which any number of simulations can start. The state is in the solver's terms. */
export interface Start {
  definition: Case;
  problem: Problem;
  calibration: Calibration;
  state: WholeState<Float64Array>;
  /** One for each body. */
  references: Reference[];
  /** About its bodies and its land. */
  warnings: string[];
  rasters?: Rasters;
  /** If it goes on from the flow of another case, the time of that. */
  time?: number;
  /** Whether that flow must first be turned round the bodies. */
  projects?: boolean;
}

type Sampled = Pick<Start, 'problem' | 'references' | 'warnings' | 'rasters'> & { initial: State<Float64Array> };

/** Lays a case on its grid. The `initial` state is in the terms of the case. */
export function sampleCase(withData: Case, bodyFiles?: Map<string, BodyFile>): Sampled {
  checkTablesAreRead(withData);
  const rasters = rastersOf(withData);
  const loaded = withRasters(withData, rasters);
  const placed = placeBodies(loaded, bodyFiles);
  const { state: initial, problem } = initialState(loaded, solenoidalPart, placed);
  const surveys = surveyBodies(loaded, problem, initial, placed);
  const warnings = [...placed.warnings, ...bodyWarnings(problem, surveys)];
  return { problem, initial, references: surveys.map(({ reference }) => reference), warnings, rasters };
}

/** `withData` is the case with arrays in the place of the files that its fields name. `bodyFiles` are by their bodies' names. */
export function prepare(definition: Case, withData = definition, bodyFiles?: Map<string, BodyFile>): Start {
  const { initial, ...sampled } = sampleCase(withData, bodyFiles);
  const { problem, rasters } = sampled;
  const calibration = calibrate(problem, initial);
  const state = toSolverState(problem, initial, calibration);
  checkRange(problem, state);
  // A faulty exact solution is better found before the run, where that is cheap.
  if (state.sigma.length <= 2 ** 18) exactFlow(withRasters(withData, rasters), problem, definition.time.end);
  return { ...sampled, definition, calibration, state };
}
