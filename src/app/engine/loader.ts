import { statedReference } from '../../analysis/body-results';
import { outline } from '../../case/problem';
import type { Case } from '../../case/schema';
import { CoveredProbe, InputError, messageOf } from '../../common/errors';
import { projectionWarnings } from '../../io/projection';
import { withEntering } from '../../model/openings';
import { closeUpOf } from '../../render/close-up';
import type { Backend } from '../../scheme/solver';
import { BackendSimulation, prepare, type Start } from '../../simulation';
import { carryOver } from './carrying';
import { withFiles } from './dropped-folder';
import { withBodyHeld } from './hand';
import { Member, ValidatedMember } from './member';
import { addMark, markOf, withoutMarks } from './marks';
import type { Load, Loaded, News, Order, Slot } from './protocol';
import { Session, type Announce } from './session';
import { Store } from './store';

export type Post = (news: News, transfer?: Transferable[]) => void;

/** A tracer is kept within its bounds, so one that is the same everywhere would take no dye. */
function withRoomForDye(start: Start): Start {
  const { problem, calibration } = start;
  const tracerBounds = calibration.tracerBounds.map((bounds, i) => {
    const { lowest, highest } = withEntering(problem, bounds, i);
    return lowest < highest ? bounds : { lowest, highest: lowest + calibration.units.tracer };
  });
  return { ...start, calibration: { ...calibration, tracerBounds } };
}

/** Holds the run of one slot, and replaces it when the page loads another. */
export class Loader {
  private session?: Session;
  private loaded?: Load;
  private readonly store = new Store();
  /** What the page has asked for since a load began, that load included. */
  private backlog: (Load | Order)[] = [];

  constructor(
    private readonly slot: Slot,
    private readonly backendFor: (load: Load) => Promise<Backend>,
    private readonly post: Post,
  ) {}

  take(request: Load | Order): void {
    // Pictures go on while a load waits for a body to arrive.
    if (request.kind === 'seen') this.session?.handle(request);
    else if (this.backlog.push(request) === 1) void this.workOff();
  }

  private get lastLoad(): number {
    return this.backlog.findLastIndex(({ kind }) => kind === 'load');
  }

  private async workOff(): Promise<void> {
    while (this.backlog.length > 0) {
      // Of several loads only the latest matters, and of the orders before it only where a body is to go.
      const { lastLoad } = this;
      this.backlog = this.backlog.filter(({ kind }, i) => i >= lastLoad || kind === 'lead');
      const [request] = this.backlog;
      if (request.kind === 'load') await this.load(request);
      else this.session?.handle(request);
      this.backlog.shift();
    }
  }

  private async load(load: Load): Promise<void> {
    const announce: Announce = (news, transfer) => this.post({ ...news, run: load.run }, transfer);
    const simulations: BackendSimulation[] = [];
    this.session?.handle({ kind: 'pause' });
    const earlierSpeeds = this.session?.members[0].ownSpeeds;
    try {
      if (load.from === 'present') await this.session?.finishMove();
      const backend = this.replacing(await this.backendFor(load), load);
      let from: Loaded['from'];
      for (const definition of load.definitions) {
        const started = await this.start(definition, load, backend);
        simulations.push(started.simulation);
        from = started.from;
      }
      const members = simulations.map((each) =>
        this.slot === 'validate'
          ? new ValidatedMember(each, load.files)
          : new Member(each, from === 'present' ? earlierSpeeds : undefined),
      );
      const [{ adapter, warnings, notes, progress, problem, references }] = simulations;
      this.loaded = load;
      announce({
        kind: 'loaded',
        adapter,
        warnings: withoutMarks(warnings),
        notes,
        mark: markOf(warnings),
        from,
        progress,
        solids: problem.solids,
        taken: { isStaggered: problem.isStaggered, hasFronts: problem.water?.hasFronts },
        references: Object.fromEntries(
          problem.bodies.map((name, i) => [name, statedReference(problem, references[i])]),
        ),
        closeUp: problem.grid.focus && closeUpOf(problem, load.definitions[0].time.end),
      });
      this.session = new Session(members, announce);
    } catch (error) {
      for (const simulation of simulations) await simulation.dispose();
      announce({
        kind: error instanceof InputError ? 'refused' : 'failed',
        message: messageOf(error),
        isGone: !this.session,
        probe: error instanceof CoveredProbe ? error.probe : undefined,
      });
    }
  }

  /** The old run makes room only once the new case has passed its checks. */
  private replacing(backend: Backend, { name, held }: Load): Backend {
    const createSolver: Backend['createSolver'] = async (...start) => {
      const { session, loaded } = this;
      // Back undoes a whole drag, so what is put by is the run from before its body was held.
      if (session && this.slot === 'flow' && !loaded!.held && (held || loaded!.name !== name))
        await this.store.put(loaded!, session.members[0].simulation);
      this.session = undefined;
      await session?.close();
      return backend.createSolver(...start);
    };
    return { ...backend, createSolver };
  }

  private async start(
    definition: Case,
    load: Load,
    backend: Backend,
  ): Promise<{ simulation: BackendSimulation; from?: Loaded['from'] }> {
    const { from, files, held } = load;
    const checkpoint = from === 'stored' ? this.store.get(load) : from === 'present' ? undefined : from;
    if (checkpoint)
      return {
        simulation: await BackendSimulation.resume(checkpoint, backend),
        from: from === 'stored' ? from : 'checkpoint',
      };

    backend.checkSize(outline(definition));
    const before = from === 'present' ? this.session?.members[0] : undefined;
    const inputs = await withFiles(
      before && held
        ? withBodyHeld(definition, held, before.handSpeed('drag'), before.simulation.problem.gas.referenceDensity)
        : definition,
      files,
    );
    const carried = before && (await carryOver(before.simulation, ...inputs));
    const simulation = await BackendSimulation.start(withRoomForDye(carried?.start ?? prepare(...inputs)), backend);
    if (!carried) {
      simulation.warnings.unshift(...projectionWarnings(inputs[1]));
      return { simulation };
    }
    for (const [spring, velocity] of carried.velocities.entries()) await simulation.setBodyVelocity(spring, velocity);
    addMark(simulation.warnings, markOf(before.simulation.warnings) ?? 'changed');
    return { simulation, from: 'present' };
  }
}
