import type { Agreement } from '../../analysis/agreement';
import type { ErrorTable } from '../../analysis/norms';
import type { Case } from '../../case/schema';
import type { AdapterDescription } from '../../gpu/device/adapter';
import type { Diagnostics } from '../../model/diagnostics';
import type { QuantityName } from '../../model/quantities';
import type { Slice } from '../../model/slice';
import type { ColourScale } from '../../render/plot/colours';
import type { Panel } from '../../render/plot/figure';
import type { Region } from '../../render/plot/heat-map';
import type { Progress } from '../../scheme/solver';
import type { Checkpoint } from '../../simulation';

/** What a browser lets one worker hold, with some to spare. */
export const HOST_MEMORY = 2 ** 33;

/** What the page wants to see. */
export interface View {
  quantity: QuantityName;
  slice: Slice;
  window: Region;
  /** Of the plot, in device pixels. */
  pixels: [number, number];
  /** The lattice of arrows, if there are any. */
  arrows?: [number, number];
  /** The point whose value is wanted. */
  pointer?: [number, number];
  /** A colour scale to keep, instead of following the field. */
  heldScale?: ColourScale;
  /** Where the line cut of the validation lies, from 0 to 1 up the plane. */
  cut: number;
}

export interface Comparison extends Agreement {
  againstExact?: ErrorTable;
}

/** A view of the solution at one time. */
export interface Picture {
  time: number;
  panels: Panel[];
  pointed?: { x: number; y: number; value: number };
  comparison?: Comparison;
}

export type Mode = 'gpu' | 'cpu' | 'validate';

/** `run` numbers the loads, so that news of an earlier one can be dropped. */
export type Request =
  | { kind: 'load'; run: number; definition: Case; mode: Mode; checkpoint?: Checkpoint }
  /** `pace` is the most simulated time a second. */
  | { kind: 'advance'; until: number; steps: number; pace: number }
  | { kind: 'pause' }
  /** Asks for a picture now, if the view or the solution has changed, or else when the solution next does. */
  | { kind: 'look'; view: View; changed: boolean }
  | { kind: 'export'; what: 'fields' | 'checkpoint' }
  | { kind: 'export'; what: 'figure'; view: View };

export interface Sample extends Diagnostics {
  progress: Progress;
  /** Wall time of the steps since the last sample. */
  seconds: number;
}

export type News =
  | { kind: 'adapter'; adapter?: AdapterDescription; reason?: string }
  | { kind: 'loaded'; run: number; adapter: string; warnings: string[] }
  | { kind: 'refused'; run: number; message: string }
  | { kind: 'sample'; run: number; sample: Sample }
  | { kind: 'picture'; run: number; picture: Picture }
  | { kind: 'stopped'; run: number }
  | { kind: 'failed'; run: number; message: string }
  | { kind: 'file'; run: number; extension: string; file: Blob }
  | { kind: 'figure'; run: number; picture: Picture };
