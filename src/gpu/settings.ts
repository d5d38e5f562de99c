import { carriesItself, eigenvalueFactor } from '../model/equations';
import { THINNEST } from '../model/gas';
import { threeAxes } from '../model/grid';
import { flowDimensions, resolvedWidths } from '../model/model';
import { isPeriodic } from '../model/sides';
import { LARGEST_VALUE, MAX_NEWTON_STEPS } from '../scheme/failures';
import { pressureOperator } from '../scheme/pressure-operator';
import { RECONSTRUCTIONS, slopeWeights, type Problem } from '../scheme/problem';
import { hydrostaticKinks, SHOCK_CONSTANTS } from '../scheme/shock-switch';
import { laplacianWeights } from '../scheme/stencils';
import { isDriven, jacobiReach, RUNAWAY_GROWTH, steadyRates } from '../scheme/step-control';
import { HALT_REASONS, LANDING_STEPS } from './control';
import type { StructValues } from './device/struct';
import { enumerate, type Constants, type Generated } from './device/wgsl';
import { writeGhosts } from './sides';

/** What is compiled into all kernels of a problem: the grid, the sides, the equations and the choices of the scheme. */
export function compiledIn(problem: Problem): { constants: Constants; generated: Generated } {
  const { grid, sides, equations, stencil, reconstruction } = problem;
  const laplacian = laplacianWeights(stencil);
  const constants = {
    DIM: grid.cells.length,
    CELLS: threeAxes(grid.cells, 1),
    WRAPS: threeAxes(sides.map(isPeriodic), true),
    SUBLATTICES_ALONG: threeAxes(pressureOperator(problem).sublattices, 1),
    EIGENVALUE_FACTOR: eigenvalueFactor(equations),
    DRIVEN: isDriven(problem),
    FIFTH_ORDER: stencil.flux === 'fifthOrder',
    REACH: stencil.derivative.length,
    DERIVATIVE: stencil.derivative,
    FACE_VALUE: stencil.faceValue,
    FACE_SLOPE: stencil.faceSlope,
    LAPLACIAN_REACH: laplacian.length,
    LAPLACIAN: laplacian,
    RECONSTRUCTION: RECONSTRUCTIONS.indexOf(reconstruction),
    EXPLICIT_SOUND: problem.explicitSound,
    SHOCKS: problem.shocks,
    ...enumerate(RECONSTRUCTIONS),
    ...enumerate(HALT_REASONS),
    ...SHOCK_CONSTANTS,
    ...{ LANDING_STEPS, LARGEST_VALUE, MAX_NEWTON_STEPS, RUNAWAY_GROWTH, THINNEST },
  };
  return {
    constants,
    generated: { ghosts: writeGhosts(problem), equations: `// #include equations/${equations.kind}` },
  };
}

/** The values of shaders/common/settings.wgsl. */
export function settingsOf(problem: Problem): StructValues {
  const { gas, equations, stepRule } = problem;
  const inverseWidths = resolvedWidths(problem).map((width) => 1 / width);
  const { spectrum, fourierCondition } = pressureOperator(problem);
  return {
    ...gas,
    inverseWidths,
    largestInverseWidth: Math.max(...inverseWidths),
    stream: equations.stream,
    carriesItself: Number(carriesItself(equations)),
    machSquared: gas.mach ** 2,
    hydrostaticKinks: hydrostaticKinks(problem),
    slopeWeights: slopeWeights(problem),
    flowDimensions: flowDimensions(problem),
    lowestEigenvalue: spectrum.lowest,
    middleEigenvalue: spectrum.middle,
    fourierCondition,
    jacobiReach: jacobiReach(problem),
    ...steadyRates(problem),
    cfl: stepRule.cfl,
    fixedStep: stepRule.step ?? 0,
    maxStep: stepRule.maxStep ?? 0,
    acousticCfl: stepRule.acousticCfl ?? 0,
  };
}
