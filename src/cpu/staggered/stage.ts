import { apertureOf, meshOf } from '../../mesh/mesh';
import type { Model } from '../../model/model';
import type { Stage } from '../../scheme/stages';
import type { Flow, Unknowns } from './flow';
import type { Immersion } from './immersion';

/** What the parts of one stage share. */
export interface StageWork {
  stage: Stage;
  /** Of the step. */
  time: number;
  dt: number;
  /** The flow at the start of the step, with the mass that it was owed; that of the stage before; and the one that is sought. */
  start: Flow;
  owed: Float64Array;
  latest: Flow;
  next: Unknowns;
  /** Those of the mesh, and of the outflows. */
  friction: Float64Array[];
  sliding: Float64Array[];
  /** For the last stage: the sums over those before it, by their weights, of each face's velocity, of its implicit terms and of the body that passes it. */
  earlier: Record<'velocity' | 'push' | 'swept', Float64Array[]>;
  /**
   * What the earlier solves of a gas left, by their weights in the step. It is owed too. If the last stage took it up,
   * its velocity would have three times their error, and the forces would jitter from step to step.
   */
  deferred: Float64Array;
  /** On each face, what its velocity would have been in the stage before without the implicit terms. */
  known: Float64Array[];
  /** If the viscosity is implicit: that, and its `resistances`. */
  implicit?: { viscosity: number; resistances: Float64Array[] };
  /** How much velocity a unit of grad ψ takes from each face. */
  responses: Float64Array[];
  /** That of the start. */
  eddyViscosity?: Float64Array;
  water?: WaterWork;
  movers?: MoverWork;
}

/** What the bodies that move do in a stage. */
export interface MoverWork extends Immersion {
  /** For each axis: the friction of their surfaces; the velocity that it draws to, which a closed face has itself; and the volume of body that the stage moves through a face. */
  friction: Float64Array[];
  targets: Float64Array[];
  swept: Float64Array[];
}

/** What they share beside that, if water may fall dry. */
export interface WaterWork {
  /** On each face, what its velocity would have been in the stage before without the implicit terms. */
  known: Float64Array[];
  /** The part of `earlier.push` that is due to the quadratic drag. */
  braked: Float64Array[];
  /** Manning's n, on the grid. */
  roughness?: Float64Array;
  /** The depths that rain and springs, and that culverts, give to each cell in unit time. */
  supplied: Float64Array;
  piped: Float64Array;
  /** 1 in the ghost cells from which water may come in. */
  feeds: Float64Array;
  /** 1 in those whose surface rises and falls with that beside them, so that no change of it drives their face. */
  follows: Float64Array;
}

/** The friction on a face, and that times the velocity which it draws to. */
export function frictionOf(
  { friction, sliding, movers }: StageWork,
  axis: number,
  face: number,
): { rate: number; pull: number } {
  const fixed = friction[axis][face];
  const moving = movers?.friction[axis][face] ?? 0;
  return { rate: fixed + moving, pull: fixed * sliding[axis][face] + (moving && moving * movers!.targets[axis][face]) };
}

/** For each axis, the mass that the stage moves through each face since the start of the step, over the finest cell's volume. */
export function movedMasses(model: Model, { stage, dt, latest, next, earlier, movers }: StageWork): Float64Array[] {
  const { codes, metric } = meshOf(model);
  return metric.spacing.map((width, axis) =>
    latest.sections[axis].map((section, face) => {
      const mean =
        stage.diagonal * (movers?.open[axis][face] ?? 1) * next.velocity[axis][face] +
        (stage.isLast ? earlier.velocity[axis][face] : 0);
      return (dt * apertureOf(codes[axis][face]) * metric.area(axis, face) * section * mean) / width;
    }),
  );
}
