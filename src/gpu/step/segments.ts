import { range } from 'd3-array';
import type { Dispatch, Workspace } from '../device/workspace';

/** How many entries one invocation adds up. */
const FOLD = 64;

/** From the first entry of a list up to the one after its last. */
export type Span = [first: number, end: number];

export function spansOf(lengths: number[]): Span[] {
  let end = 0;
  return lengths.map((length) => [end, (end += length)]);
}

export function uploadSpans(workspace: Workspace, spans: Span[]): GPUBuffer {
  return workspace.upload('spans', Uint32Array.from(spans.flat()).buffer);
}

/** Several lists of partial sums in one buffer, and the passes that fold them until each has at most `mostLeft` entries. */
export class Segments {
  readonly partial: GPUBuffer;
  /** Each list's part of that. */
  readonly lists: Span[];
  readonly folds: Dispatch[] = [];
  /** What the folds leave, and each list's part of it. */
  readonly folded: GPUBuffer;
  readonly spans: Span[];

  constructor(workspace: Workspace, lengths: number[], mostLeft: number) {
    this.lists = this.spans = spansOf(lengths);
    this.partial = this.folded = workspace.allocate('partial sums', 16 * Math.max(1, this.spans.at(-1)?.[1] ?? 0));
    while (this.spans.some(([first, end]) => end - first > mostLeft)) {
      const parts: Span[][] = this.spans.map(([first, end]) =>
        range(first, end, FOLD).map((from) => [from, Math.min(end, from + FOLD)]),
      );
      const folded = workspace.allocate('folded sums', 16 * parts.flat().length);
      const bindings = { partialSums: this.folded, spans: uploadSpans(workspace, parts.flat()), folded };
      this.folds.push(workspace.dispatch({ shader: 'reductions/segments', invocations: folded.size / 16, bindings }));
      this.folded = folded;
      this.spans = spansOf(parts.map(({ length }) => length));
    }
  }
}
