import { addScaled } from '../../common/field';
import { memoised } from '../../common/memoised';
import { FACE_MARKS, meshOf } from '../../mesh/mesh';
import type { StaggeredState, State, WholeState } from '../../model/fields';
import { heldValues, holdingWalls } from '../../model/held-tracers';
import type { SideValues } from '../../model/openings';
import { recordParts } from '../../model/records';
import { changes, type Source } from '../../model/sources';
import type { Splat } from '../../model/splat';
import { implicitTermsOf, implicitViscosity } from '../../scheme/diffusion';
import { surveyedSource } from '../../scheme/law-rates';
import type { Problem } from '../../scheme/problem';
import { stagesOf } from '../../scheme/stages';
import { refuseOtherSources, restoringSteps, STAGGERED_CONSTANTS } from '../../scheme/staggered';
import type { Pace } from '../../scheme/step-control';
import { stageTimes } from '../../scheme/tableau';
import { Multigrid } from '../elliptic/multigrid';
import { surveyLaw } from '../step/law-rates';
import { sourceFields } from '../step/source-fields';
import { addDye, forEachUnder } from '../step/splats';
import { findOverflow, findVacuum, type Stepper, type StepResult, type Watcher } from '../step/stepper';
import { diffuseTracer, type Tracer } from './diffusion';
import { dischargesOf } from './discharges';
import { drainedMasses, dryEnthalpy, settle } from './draining';
import { eddyViscosity } from './eddies';
import { centred, flowOf, type Flow } from './flow';
import { addForces } from './forces';
import { predictVelocity } from './momentum';
import { restoreMasses } from './masses';
import { Motion } from './motion';
import { addMoverLoads, placeMovers } from './movers';
import { solvePressure } from './pressure';
import { Sides } from './sides';
import type { StageWork } from './stage';
import { culvertFlows, pointRate, suppliedBy, waterWork } from './supplies';
import { paceOf } from './survey';
import { carryingMasses, moveTracer } from './tracers';
import { resistances, solveViscosity } from './viscosity';

type Whole = WholeState<Float64Array>;

const copies = (fields: Float64Array[]): Float64Array[] => fields.map((field) => field.slice());

/** The steps of src/scheme/staggered.ts. */
export class StaggeredStepper implements Stepper {
  private readonly onCells = memoised(() => Multigrid.of(this.problem));
  private readonly onFaces = memoised(() => Multigrid.of(this.problem, 'faces'));
  private readonly implicit = memoised((): StageWork['implicit'] => {
    const viscosity = implicitViscosity(this.problem);
    return viscosity > 0 ? { viscosity, resistances: resistances(this.problem, this.onFaces()) } : undefined;
  });
  private readonly sides: Sides;
  private readonly fieldOf: ReturnType<typeof sourceFields>;

  constructor(private readonly problem: Problem) {
    refuseOtherSources(problem);
    this.sides = new Sides(problem);
    this.fieldOf = sourceFields(problem);
  }

  paceOf({ staggered, tracers }: Whole): Pace {
    const { problem } = this;
    const flow = flowOf(this.problem, staggered!);
    const manning = problem.sources.find(({ kind }) => kind === 'manning');
    const pace = paceOf(
      problem,
      flow,
      manning && !changes(manning) ? this.sourceOn('manning', flow, [], 0)![0] : undefined,
    );
    if (problem.wetting)
      pace.advectionRate = Math.max(pace.advectionRate, pointRate(problem, flow, staggered!.culverts));
    return { ...pace, law: surveyedSource(problem) && surveyLaw(problem, { ...centred(problem, flow), tracers }) };
  }

  step(state: Whole, time: number, dt: number, watcher: Watcher): StepResult {
    const { problem } = this;
    const mesh = meshOf(this.problem);
    const before = state.staggered!;
    const times = stageTimes(problem.tableau).map((share) => time + share * dt);
    const given = times.map((moment) => this.sides.given.at(moment));
    const start = flowOf(problem, { ...before, velocity: copies(before.velocity) });
    const motion = new Motion(problem, before.springs, time, dt);
    const zeros = (): Float64Array[] => start.velocity.map(({ length }) => new Float64Array(length));
    const ofStep = {
      ...{ time, dt, start, owed: before.owed, friction: copies(mesh.friction), sliding: copies(mesh.sliding) },
      earlier: { velocity: zeros(), push: zeros(), swept: zeros() },
      ...{ deferred: zeros()[0], known: zeros(), responses: zeros(), implicit: this.implicit() },
      eddyViscosity: problem.isTurbulent ? eddyViscosity(problem, start) : undefined,
    };
    const culverts = culvertFlows(problem, ofStep, before.culverts);
    const water = waterWork(problem, culverts);
    let exchanged: StepResult['exchanged'];
    const forces = new Array<number>(recordParts(problem).loads).fill(0);
    let latest = start;
    let { tracers = [] } = state;
    let after = before;
    const diffused = tracers.map(({ length }) => new Float64Array(length));

    for (const stage of stagesOf(problem)) {
      const next = {
        velocity: copies(latest.velocity),
        enthalpy: latest.enthalpy.slice(),
        poses: motion.posesAfter(stage.share),
      };
      const moment = stage.number - 1;
      const work: StageWork = { ...ofStep, stage, latest, next, water };
      work.movers = placeMovers(problem, work);
      const fieldOf = (kind: Source['kind']): Float64Array[] | undefined =>
        this.sourceOn(kind, latest, tracers, times[moment]);
      if (water) {
        water.roughness = fieldOf('manning')?.[0];
        water.supplied = suppliedBy(problem, fieldOf('rain')?.[0], fieldOf('springs'));
      }
      const sideMemory = this.sides.impose(work, given, before.sideMemory);
      const force = fieldOf('force');
      predictVelocity(problem, work, force);
      watcher.stopOn(findOverflow(centred(problem, { ...latest, ...next })));
      if (work.implicit && !next.velocity.every((_, axis) => solveViscosity(problem, this.onFaces(), work, axis)))
        watcher.giveUp('multigrid', 'linear');

      if (stage.solves) this.balance(work, watcher);
      const moved =
        water && stage.isLast ? drainedMasses(problem, work) : tracers.length > 0 ? carryingMasses(problem, work) : [];
      const moving = tracers.map((own, number) => {
        const onSides = this.tracerOnSides(number, given[moment], times[moment]);
        return { number, start: state.tracers![number], latest: own, onSides };
      });
      tracers = moving.map((tracer) => moveTracer(problem, work, moved, tracer));
      if (stage.isLast) {
        this.sides.tally(start, state.tracers ?? [], dt, sideMemory);
        addScaled(work.deferred, 1 - STAGGERED_CONSTANTS.REPAID, before.owed);
        const settled = water && settle(problem, work, moved, this.onCells().inverse);
        exchanged = settled?.exchanged;
        after = {
          ...next,
          owed: settled?.owed ?? work.deferred,
          sideMemory,
          masses: before.masses,
          culverts,
          springs: before.springs,
        };
        for (let pass = 0; pass < restoringSteps(problem); pass++) restoreMasses(problem, after);
      }
      latest = flowOf(problem, next);
      watcher.stopOn(
        findVacuum(
          problem,
          Float64Array.from(mesh.indexOf, (index) => latest.sigma[index]),
        ),
      );
      tracers = tracers.map((carried, number) =>
        !implicitTermsOf(problem).tracers[number]
          ? carried
          : (diffuseTracer(
              problem,
              this.onCells(),
              [work, latest],
              { ...moving[number], onSides: this.tracerOnSides(number, given[stage.number], times[stage.number]) },
              {
                carried,
                earlier: diffused[number],
              },
            ) ?? watcher.giveUp('multigrid', 'linear')),
      );
      addForces(problem, forces, work, latest, force);
      addMoverLoads(problem, forces, work, latest);
    }
    this.sides.follow(forces, dt, after.sideMemory);
    const { springs, displacements } = motion.finish(forces);
    return {
      next: { ...centred(problem, latest), tracers, staggered: { ...after, springs } },
      forces: [...forces, ...displacements],
      exchanged,
      discharges: water && dischargesOf(problem, latest, culverts),
    };
  }

  /** Gives a stage the ψ and the velocity that balance its mass. */
  private balance(work: StageWork, watcher: Watcher): void {
    const { problem } = this;
    const { stage, next } = work;
    const solved = solvePressure(problem, this.onCells(), work);
    if (typeof solved === 'string') watcher.giveUp('multigrid', solved);
    watcher.count('multigrid', solved.newtonSteps, solved.cycles);
    if (work.water)
      for (const i of meshOf(problem).indexOf) next.enthalpy[i] = Math.max(next.enthalpy[i], dryEnthalpy(problem, i));
    else addScaled(work.deferred, stage.weight / stage.diagonal, solved.residual);
  }

  touch(state: Whole, splats: Splat[]): Whole {
    const { problem } = this;
    const { indexOf, codes } = meshOf(this.problem);
    const staggered = state.staggered as StaggeredState<Float64Array>;
    for (const splat of splats) {
      addDye(problem, state.tracers, splat);
      staggered.velocity.forEach((u, axis) => {
        const push = (cell: number, _: number, velocity: number[]): void => {
          if (codes[axis][indexOf[cell]] & FACE_MARKS.SOLVED) u[indexOf[cell]] += velocity[axis];
        };
        forEachUnder(problem, splat, push, axis);
      });
    }
    return { ...state, ...centred(problem, flowOf(problem, staggered)) };
  }

  /** The field of a source in each cell, if the case has it. A force is for each unit of mass. */
  private sourceOn(
    kind: Source['kind'],
    flow: Flow,
    tracers: Float64Array[],
    time: number,
  ): Float64Array[] | undefined {
    const number = this.problem.sources.findIndex((source) => source.kind === kind);
    const state = (): State<Float64Array> => ({ ...centred(this.problem, flow), tracers });
    return number < 0 ? undefined : this.fieldOf(number, state, time);
  }

  private tracerOnSides(tracer: number, given: SideValues[], time: number): Tracer['onSides'] {
    const { problem } = this;
    const walls = holdingWalls(this.problem);
    return meshOf(problem).sides.map(({ name, side: { opening, holding } }) => {
      if (opening?.givesTracers[tracer])
        return given[this.sides.given.sides.findIndex((side) => side.name === name)].tracers[tracer];
      const wall = walls.find((each) => each.name === name);
      return wall && heldValues(problem, wall, time)[holding!.tracers.indexOf(tracer)];
    });
  }
}
