import { APERTURE_UNIT } from '../../mesh/cut-cells';
import { FACE_MARKS, meshOf } from '../../mesh/mesh';
import { isDisplaced } from '../../mesh/regions';
import { hasLinearEnthalpy } from '../../model/enthalpy';
import { isStretched, threeAxes } from '../../model/grid';
import { layoutOf, padded } from '../../model/layout';
import { viscosityOf } from '../../model/model';
import { changes, type Source } from '../../model/sources';
import { DIFFUSION_CONSTANTS, implicitTermsOf } from '../../scheme/diffusion';
import { ELLIPTIC, hierarchyOf, pressureGrounding } from '../../scheme/elliptic';
import { dampsOnlyBores, dampsShocks, isUniform, type Problem } from '../../scheme/problem';
import { IMMERSION_CONSTANTS, STAGGERED_CONSTANTS, WETTING_CONSTANTS } from '../../scheme/staggered';
import { stagesOf } from '../../scheme/stages';
import { writePlanes } from '../device/transfer';
import type { Tuning } from '../device/tuning';
import type { Constants } from '../device/wgsl';
import type { Workspace } from '../device/workspace';
import { levelConstants } from '../elliptic/multigrid';
import { exchanges } from '../step/flood-marks';
import { tileConstants } from './tiles';

/** These kernels have more to set up than the collocated ones, so their strips are longer. */
export function withLongStrips(tuning: Tuning): Tuning {
  return { ...tuning, longestStrip: tuning.walkLength };
}

function hasOutflow({ sides }: Problem): boolean {
  return sides.flat().some(({ opening }) => opening?.kind === 'outflow');
}

function hasFriction(problem: Problem): boolean {
  return hasOutflow(problem) || (problem.solids !== undefined && viscosityOf(problem) > 0);
}

/** What is compiled into all kernels of a staggered problem. */
export function staggeredConstants(problem: Problem): Constants {
  const [OPEN_BELOW, OPEN_ABOVE] = [0, 1].map((upper) =>
    threeAxes(
      problem.sides.map((pair) => Boolean(pair[upper].opening)),
      false,
    ),
  );
  const { wetting, sources, gas } = problem;
  const has = (kind: Source['kind']): boolean => sources.some((source) => source.kind === kind);
  return {
    ...{
      ...STAGGERED_CONSTANTS,
      ...WETTING_CONSTANTS,
      ...ELLIPTIC,
      ...DIFFUSION_CONSTANTS,
      ...IMMERSION_CONSTANTS,
      APERTURE_UNIT,
      OPEN_BELOW,
      OPEN_ABOVE,
    },
    ...Object.fromEntries(Object.entries(FACE_MARKS).map(([name, mark]) => [`${name}_FACE`, mark >>> 0])),
    ...tileConstants(problem),
    ...optionalFields(problem),
    FIELD_VALUES: layoutOf(problem).count,
    ...levelConstants(hierarchyOf(problem)),
    IS_STRETCHED: isStretched(problem.grid),
    HAS_SOLIDS: problem.solids !== undefined,
    MOVES: problem.movers.length > 0,
    PRESSURE_GROUNDING: pressureGrounding(problem),
    IS_TURBULENT: problem.isTurbulent,
    DISPLACED: isDisplaced(problem) ? Math.min(1e30, gas.referenceDensity / gas.compressibility) : 0,
    HAS_FRICTION: hasFriction(problem),
    HAS_FORCE: has('force'),
    IS_VISCOUS: viscosityOf(problem) > 0,
    SOLVES_VISCOSITY: implicitTermsOf(problem).viscosity,
    WEIGHS_EARLIER: stagesOf(problem).some(({ earlierWeight }) => earlierWeight !== 0),
    IS_UNIFORM: isUniform(problem),
    IS_LINEAR: hasLinearEnthalpy(problem.gas),
    IS_WATER_LIKE: problem.gas.gamma === 2,
    SHOCKS: dampsShocks(problem),
    ONLY_BORES: dampsOnlyBores(problem),
    HAS_FRONTS: problem.water?.hasFronts === true,
    HAS_LIFT: wetting?.lift !== undefined,
    HAS_CRESTS: wetting?.crests !== undefined,
    HAS_MANNING: has('manning'),
    KNOWS_ROUGHNESS: sources.some((source) => source.kind === 'manning' && !changes(source)),
    HAS_RAIN: has('rain'),
    IS_SUPPLIED: has('rain') || has('springs'),
    IS_PIPED: Boolean(wetting?.culverts.length),
    EXCHANGES: exchanges(problem),
  };
}

/** Where the fields that only some problems have start in `flow` and in `drag`, and where those buffers end. */
function optionalFields(
  problem: Problem,
): Record<'CENTRE_DISTANCE' | 'EDDY_VISCOSITY' | 'MOVER_FRICTION' | 'flow' | 'drag', number> {
  const { length: dimensions } = problem.grid.cells;
  const { length: tracers } = problem.tracers;
  const moves = Number(problem.movers.length > 0);
  const isImplicit = Object.values(implicitTermsOf(problem)).flat().includes(true);
  const CENTRE_DISTANCE = 2 * dimensions + 3 + tracers;
  const EDDY_VISCOSITY = problem.wetting
    ? 6 * dimensions + 5
    : 3 * dimensions + (isImplicit ? dimensions + 1 + tracers : 0);
  const MOVER_FRICTION = EDDY_VISCOSITY + (problem.isTurbulent ? 1 + dimensions : 0);
  return {
    ...{ CENTRE_DISTANCE, EDDY_VISCOSITY, MOVER_FRICTION },
    flow: CENTRE_DISTANCE + moves * (2 + 2 * dimensions),
    drag: MOVER_FRICTION + moves * 4 * dimensions,
  };
}

type FieldCounts = Record<'mesh' | 'drag' | 'earlier' | 'flow' | 'limits' | 'sealed', number>;

/** How many fields each buffer of shaders/staggered holds. There are three of `flow`. */
export function fieldCounts(problem: Problem): FieldCounts {
  const { length: dimensions } = problem.grid.cells;
  const { flow, drag } = optionalFields(problem);
  return {
    mesh: problem.wetting ? 3 * dimensions + 5 : dimensions + 3,
    drag,
    earlier: 2 * dimensions,
    flow,
    limits: problem.tracers.length > 0 ? 2 : 0,
    sealed: hasOutflow(problem) ? 0 : 1,
  };
}

export function allocateFields(workspace: Workspace, problem: Problem, name: keyof FieldCounts): GPUBuffer {
  return workspace.allocate(name, Math.max(16, 4 * fieldCounts(problem)[name] * layoutOf(problem).count));
}

/** The buffers of shaders/staggered/mesh.wgsl and stage.wgsl. */
export function uploadMesh(workspace: Workspace, problem: Problem): Record<'mesh' | 'drag' | 'earlier', GPUBuffer> {
  const { device } = workspace;
  const { layout, indexOf, codes, fraction, rest, lift, crests, ledges, friction, sliding } = meshOf(problem);
  const [mesh, drag, earlier] = (['mesh', 'drag', 'earlier'] as const).map((name) =>
    allocateFields(workspace, problem, name),
  );
  codes.forEach((own, axis) => device.queue.writeBuffer(mesh, 4 * axis * layout.count, own.buffer));
  const owner = problem.solids ? [padded(layout, problem.solids.owner)] : [];
  writePlanes(device, mesh, [fraction, rest, ...owner], layout.count, codes.length * layout.count);
  if (problem.wetting) {
    const otherEnds = new Uint32Array(layout.count);
    for (const { cells } of problem.wetting.culverts)
      cells.forEach((cell, end) => (otherEnds[indexOf[cell]] = cells[1 - end]));
    writePlanes(device, mesh, [lift, ...crests, ...ledges], layout.count, (codes.length + 3) * layout.count);
    device.queue.writeBuffer(mesh, 4 * (3 * codes.length + 4) * layout.count, otherEnds.buffer);
  }
  if (hasFriction(problem)) writePlanes(device, drag, [...friction, ...sliding], layout.count);
  return { mesh, drag, earlier };
}
