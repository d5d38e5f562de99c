import type { Field } from '../../common/field';
import type { Domain } from '../../model/domain';
import { stride } from '../../model/grid';
import { isPeriodic, type GhostRule, type RuleOf } from '../../model/sides';
import { GHOSTS } from '../../scheme/stencils';

/** Reads one variable along the lines of cells of one axis. Cell i of a line lands at i + `GHOSTS`. */
export class LineReader {
  /** The line last read, with its ghost cells. */
  readonly line: Float64Array;
  private readonly rules: GhostRule[];
  private readonly wraps: boolean;
  private readonly step: number;

  constructor({ grid, sides }: Domain, axis: number, ruleOf: RuleOf) {
    this.line = new Float64Array(grid.cells[axis] + 2 * GHOSTS);
    this.rules = sides[axis].map(ruleOf);
    this.wraps = isPeriodic(sides[axis]);
    this.step = stride(grid, axis);
  }

  /** `start` is the line's first cell. */
  read(field: Field, start: number): Float64Array {
    const { line, wraps, step } = this;
    const [lower, upper] = this.rules;
    const end = line.length - GHOSTS;
    for (let i = GHOSTS; i < end; i++) line[i] = field[start + (i - GHOSTS) * step];
    // Outwards, so that a stencil which is wider than the grid finds the ghosts of the other end.
    for (let g = 0; g < GHOSTS; g++) {
      line[GHOSTS - 1 - g] = lower.a * line[wraps ? end - 1 - g : GHOSTS + g] + lower.b;
      line[end + g] = upper.a * line[wraps ? GHOSTS + g : end - 1 - g] + upper.b;
    }
    return line;
  }
}
