/** How many dispatches the host encodes for each pressure solve. Those that are not needed return at once. */
export interface Room {
  /** Beside the first Fourier solve. */
  newtonSteps: number;
  /** In each of them. */
  iterations: number;
}

/** How many steps must have needed less room before it shrinks. */
const PATIENCE = 32;

/** Follows what the solves need. It decides only whether a step completes, never its result. */
export class Budget {
  private needed: Room = { newtonSteps: 0, iterations: 0 };
  private steps = 0;

  constructor(public room: Room) {}

  /** After a step that ran out of dispatches. */
  grow(wanted: Room): void {
    const { newtonSteps, iterations } = this.room;
    const lacksIterations = wanted.iterations > iterations;
    this.room = {
      newtonSteps: Math.max(wanted.newtonSteps, newtonSteps + (lacksIterations ? 0 : 1)),
      iterations: lacksIterations ? Math.max(wanted.iterations, 2 * iterations) : iterations,
    };
    this.steps = 0;
  }

  /** After a batch in which the room sufficed. */
  record(wanted: Room, steps: number): void {
    this.needed = {
      newtonSteps: Math.max(wanted.newtonSteps, this.needed.newtonSteps),
      iterations: Math.max(wanted.iterations, this.needed.iterations),
    };
    this.steps += steps;
    if (this.steps < PATIENCE) return;
    this.room = {
      newtonSteps: this.needed.newtonSteps,
      iterations: Math.max(1, Math.round(1.2 * this.needed.iterations)),
    };
    this.needed = { newtonSteps: 0, iterations: 0 };
    this.steps = 0;
  }
}
