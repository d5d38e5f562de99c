import type { Field } from '../common/field';
import { cellIn, type Domain, type Run } from '../model/domain';
import type { Model } from '../model/model';
import { EVEN, heldAt, isPeriodic, SIDE_KINDS, type GhostRule, type RuleOf, type Side } from '../model/sides';
import { GHOSTS } from '../scheme/stencils';

/** The wall that a body is to a stencil along an axis. Its closed faces let through what flows along the true surface. */
function bodySide({ grid, surfaceFlow }: Domain, axis: number): Side {
  const side = SIDE_KINDS.wall.make({ axis, width: 0, motion: grid.cells.map(() => 0) });
  return { ...side, momentum: side.momentum.with(axis, { ...heldAt(0), perFace: surfaceFlow?.perFace }) };
}

/** Reads the density at rest, which every side mirrors. Undefined without terrain. */
export function restReader(model: Model, axis: number): ((run: Run) => Float64Array) | undefined {
  const { rest } = model;
  const reader = rest && new LineReader(model, axis, () => EVEN);
  return reader && ((run) => reader.read(rest, run));
}

/** Reads one variable along the runs of cells of one axis. Cell i of a run lands at i + `GHOSTS`. */
export class LineReader {
  /** The run last read, with its ghost cells. */
  readonly line: Float64Array;
  private readonly sideRules: GhostRule[];
  private readonly wraps: boolean;

  constructor(
    domain: Domain,
    axis: number,
    ruleOf: RuleOf,
    private readonly bodyRule = domain.solids ? ruleOf(bodySide(domain, axis)) : EVEN,
  ) {
    this.line = new Float64Array(domain.grid.cells[axis] + 2 * GHOSTS);
    this.sideRules = domain.sides[axis].map(ruleOf);
    this.wraps = isPeriodic(domain.sides[axis]);
  }

  read(field: Field, run: Run): Float64Array {
    const { line } = this;
    const end = GHOSTS + run.count;
    for (let i = 0; i < run.count; i++) line[GHOSTS + i] = field[cellIn(run, i)];
    const [lower, upper] = [this.ruleAt(run, 0), this.ruleAt(run, 1)];
    const wraps = this.wraps && run.ends[0] < 0;
    // Outwards, so that a stencil which is wider than the run finds the ghosts of the other end.
    for (let g = 0; g < GHOSTS; g++) {
      line[GHOSTS - 1 - g] = lower.a * line[wraps ? end - 1 - g : GHOSTS + g] + lower.b;
      line[end + g] = upper.a * line[wraps ? GHOSTS + g : end - 1 - g] + upper.b;
    }
    return line;
  }

  private ruleAt({ ends, line }: Run, upper: number): GhostRule {
    const [rule, face] = ends[upper] < 0 ? [this.sideRules[upper], line] : [this.bodyRule, ends[upper]];
    return rule.perFace ? { a: rule.a, b: rule.b + rule.perFace[face] } : rule;
  }
}
