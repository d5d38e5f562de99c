import { stride } from '../model/grid';
import { interiorCell, ruleAfter, type GhostRule, type RuleOf } from '../model/sides';
import { GHOSTS, type Mesh } from '../scheme/stencils';

/** Reads one variable along the lines of cells of one axis. Cell i of a line lands at i + `GHOSTS`. */
export class LineReader {
  /** The line last read, with its ghost cells. */
  readonly line: Float64Array;
  /** For each position of the line, how far from its first cell the value is read. */
  readonly offsets: Int32Array;
  readonly ghosts: ({ position: number } & GhostRule)[] = [];

  constructor({ grid, sides }: Pick<Mesh, 'grid' | 'sides'>, axis: number, ruleOf: RuleOf) {
    const [n, step] = [grid.cells[axis], stride(grid, axis)];
    this.line = new Float64Array(n + 2 * GHOSTS);
    this.offsets = new Int32Array(this.line.length).map((_, position) => {
      const i = position - GHOSTS;
      if (i < 0 || i >= n) this.ghosts.push({ position, ...ruleAfter(sides[axis], Math.floor(i / n), ruleOf) });
      return interiorCell(sides[axis], n, i) * step;
    });
  }

  /** Reads the line whose first cell is `start`. */
  read(field: Float64Array, start: number): Float64Array {
    const { line, offsets } = this;
    for (let position = 0; position < line.length; position++) line[position] = field[start + offsets[position]];
    for (const { position, a, b } of this.ghosts) line[position] = a * line[position] + b;
    return line;
  }
}
