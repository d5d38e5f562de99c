import { carriesItself, eigenvalueFactor } from '../../model/equations';
import { thinnestLoad } from '../../model/enthalpy';
import { THINNEST } from '../../model/gas';
import { plansOf, threeAxes } from '../../model/grid';
import { leastFeltDepth } from '../../model/laws';
import { flowDimensions, resolvedWidths, viscosityOf } from '../../model/model';
import { isPeriodic } from '../../model/sides';
import { DEPTH_ROUNDING, gravityIn } from '../../model/wetting';
import { advectionWeight, implicitViscosity, longestImplicitStep, settlingTime } from '../../scheme/diffusion';
import { LARGEST_VALUE, MAX_NEWTON_STEPS } from '../../scheme/failures';
import { pressureOperator } from '../../scheme/pressure-operator';
import { RECONSTRUCTIONS, slopeWeights, type Problem } from '../../scheme/problem';
import { hydrostaticKinks, SHOCK_CONSTANTS } from '../../scheme/shock-switch';
import { longestSprungStep } from '../../scheme/springs';
import { STAGGERED_CONSTANTS } from '../../scheme/staggered';
import { FLUX_REACH, GHOSTS, laplacianWeights, SKEW_FLUX } from '../../scheme/stencils';
import { cautionOf, isDriven, jacobiReach, RUNAWAY_GROWTH, steadyRates, SUM_RULE } from '../../scheme/step-control';
import { STEP_LIMITS } from '../../scheme/step-limits';
import { rainSheet, rainSupply } from '../../scheme/supply-rates';
import { HALT_REASONS, LANDING_STEPS } from './control';
import type { StructValues } from '../device/struct';
import type { Tuning } from '../device/tuning';
import { enumerate, type Constants, type Generated } from '../device/wgsl';
import { writeGhosts } from './sides';
import { stateShaders } from './state-layout';

/** What is compiled into all kernels of a problem: the grid, the sides, the equations and the choices of the scheme. */
export function compiledIn(problem: Problem, tuning: Tuning): { constants: Constants; generated: Generated } {
  const { grid, sides, equations, stencil, reconstruction } = problem;
  const laplacian = laplacianWeights(stencil);
  const constants = {
    DIM: grid.cells.length,
    CELLS: threeAxes(grid.cells, 1),
    SHORT_CELLS: threeAxes(
      grid.cells.map((n) => (n < GHOSTS ? n : 2 ** 20)),
      2 ** 20,
    ),
    WRAPS: threeAxes(sides.map(isPeriodic), true),
    SUBLATTICES_ALONG: threeAxes(pressureOperator(problem).sublattices, 1),
    EIGENVALUE_FACTOR: eigenvalueFactor(equations),
    DRIVEN: isDriven(problem),
    FLUX: Object.keys(FLUX_REACH).indexOf(stencil.flux),
    FACE_CELLS: 2 * FLUX_REACH[stencil.flux],
    SKEW_DERIVATIVE: SKEW_FLUX.derivative,
    SKEW_DISSIPATION: SKEW_FLUX.dissipation,
    SLOPE_REACH: stencil.faceSlope.length,
    REACH: stencil.derivative.length,
    DERIVATIVE: stencil.derivative,
    FACE_VALUE: stencil.faceValue,
    FACE_SLOPE: stencil.faceSlope,
    LAPLACIAN_REACH: laplacian.length,
    LAPLACIAN: laplacian,
    RECONSTRUCTION: RECONSTRUCTIONS.indexOf(reconstruction),
    EXPLICIT_SOUND: problem.explicitSound,
    SHOCKS: problem.shocks,
    TRACERS: problem.tracers.length,
    HAS_TERRAIN: problem.rest !== undefined,
    WETS: problem.wetting !== undefined,
    ...enumerate(RECONSTRUCTIONS),
    ...enumerate(Object.keys(FLUX_REACH)),
    ...enumerate(HALT_REASONS),
    ...enumerate(STEP_LIMITS.map((limit) => `by_${limit}`)),
    ...SHOCK_CONSTANTS,
    ...{ DEPTH_ROUNDING, LANDING_STEPS, LARGEST_VALUE, MAX_NEWTON_STEPS, RUNAWAY_GROWTH, THINNEST },
  };
  const reduction = tuning.cooperates ? 'together' : 'alone';
  const scheme = problem.isStaggered ? 'staggered' : 'collocated';
  return {
    constants,
    generated: {
      sums: `// #include reductions/sums-${reduction}`,
      maxima: `// #include reductions/maxima-${reduction}`,
      ghosts: writeGhosts(problem),
      ...stateShaders(grid, tuning),
      ...Object.fromEntries(['mesh', 'pace', 'slopes'].map((file) => [file, `// #include ${scheme}/${file}`])),
      feltFlow: problem.isStaggered
        ? 'fn felt_flow(index: i32) -> vec4f { return flow_in(index); }'
        : '// #include collocated/felt-flow',
      equations: `// #include equations/${equations.kind}`,
      smoothFlux: `// #include fluxes/${stencil.flux.replace('Order', '-order')}`,
    },
  };
}

/** The values of shaders/common/settings.wgsl. */
export function settingsOf(problem: Problem): StructValues {
  const { gas, equations, stepRule } = problem;
  const inverseWidths = resolvedWidths(problem).map((width) => 1 / width);
  const { spectrum } = pressureOperator(problem);
  const plans = plansOf(problem.grid);
  return {
    ...gas,
    inverseWidths,
    largestInverseWidth: Math.max(...inverseWidths),
    firstInFocus: plans.map((plan) => plan?.below.count ?? 0),
    lastInFocus: plans.map((plan) => (plan ? plan.below.count + plan.count - 1 : 0)),
    doublingsBelow: plans.map((plan) => Math.log2(plan?.below.ratio ?? 1)),
    doublingsAbove: plans.map((plan) => Math.log2(plan?.above.ratio ?? 1)),
    stream: equations.stream,
    carriesItself: Number(carriesItself(equations)),
    dryDensity: problem.dryDensity,
    gravity: problem.water ? gravityIn(gas) : 0,
    film: problem.wetting?.film ?? 0,
    leastFeltDepth: leastFeltDepth(problem),
    arrivalDepth: problem.arrivalDepth ?? 0,
    rainSupply: rainSupply(problem),
    rainSheet: rainSheet(problem),
    thinnestLoad: thinnestLoad(gas),
    viscosity: viscosityOf(problem),
    implicitViscosity: implicitViscosity(problem),
    longestSprungStep: Math.min(longestSprungStep(problem), 1e30),
    settlingTime: Math.min(settlingTime(problem), 1e30) || 0,
    advectionWeight: advectionWeight(problem),
    longestImplicitStep: Math.min(longestImplicitStep(problem), 1e30),
    machSquared: gas.mach ** 2,
    hydrostaticKinks: hydrostaticKinks(problem),
    slopeWeights: slopeWeights(problem),
    flowDimensions: flowDimensions(problem),
    lowestEigenvalue: spectrum.lowest,
    middleEigenvalue: spectrum.middle,
    pressureTolerance: problem.pressureTolerance,
    jacobiReach: jacobiReach(problem),
    ...steadyRates(problem),
    machOnset: SUM_RULE.machOnset,
    machSlope: SUM_RULE.machSlope,
    leastFactor:
      problem.tracers.length === 0 ? 1 : problem.isStaggered ? STAGGERED_CONSTANTS.TRACER_RATE : SUM_RULE.tracerFactor,
    caution: cautionOf(problem),
    cfl: stepRule.cfl,
    fixedStep: stepRule.step ?? 0,
    maxStep: stepRule.maxStep ?? 0,
    acousticCfl: stepRule.acousticCfl ?? 0,
  };
}
