import type { Agreement } from '../../analysis/agreement';
import type { StatedReference } from '../../analysis/body-results';
import type { Coefficients } from '../../analysis/load-signals';
import type { ErrorTable } from '../../analysis/norms';
import type { Case } from '../../case/schema';
import type { Extent } from '../../common/field';
import type { AdapterDescription } from '../../gpu/device/adapter';
import type { Splat } from '../../model/splat';
import type { Diagnostics } from '../../model/diagnostics';
import type { Solids } from '../../model/domain';
import type { QuantityName } from '../../model/quantities';
import type { Corners } from '../../model/regrid';
import type { Slice } from '../../model/slice';
import type { ColourMap } from '../../render/plot/colours';
import type { Panel } from '../../render/plot/figure';
import type { FlowLines } from '../../render/plot/flow-lines';
import type { Region } from '../../render/plot/heat-map';
import type { Series } from '../../render/plot/line-plot';
import type { VolumeView } from '../../render/volume/contents';
import type { Progress } from '../../scheme/solver';
import type { Checkpoint } from '../../simulation';

/** What a browser lets one worker hold, with some to spare. */
export const HOST_MEMORY = 2 ** 33;

/** What the page wants to see. */
export interface View {
  quantity: QuantityName;
  slice: Slice;
  window: Region;
  /** In place of the slice, the whole of a grid in three dimensions. */
  volume?: VolumeView;
  /** Whether the user is turning it, so that a quick picture is better than a sharp one. */
  isMoving?: boolean;
  /** Of the plot, in device pixels. */
  pixels: number[];
  smooth?: boolean;
  /** With the size of the plot in the page's pixels. */
  lines?: { kind: FlowLines; size: number[] };
  /** The point whose value is wanted. */
  pointer?: [number, number];
  /** In place of those that suit the field. */
  map?: ColourMap;
  range?: Partial<Extent>;
  /** Where the line cut of the validation lies, from 0 to 1 up the plane. */
  cut: number;
}

export interface Comparison extends Agreement {
  steps: number;
  /** As shares of the sizes of the fields. */
  allowed: Record<'velocity' | 'densityDeviation', number>;
  againstExact?: ErrorTable;
}

/** A view of the solution at one time. */
export interface Picture {
  time: number;
  panels: Panel[];
  /** That of a map. */
  slice?: Slice;
  /** The values that a scene leaves out. */
  clear?: Extent;
  pointed?: { x: number; y: number; value: number };
  comparison?: Comparison;
}

/** The engine keeps one run for each of these, so that a look at one costs none of the others. */
export type Slot = 'flow' | 'compare' | 'validate';

/** How a run has come to differ from what its case alone would give. */
export type Mark = 'stirred' | 'changed';

export interface Load {
  kind: 'load';
  /** Numbers the loads, so that news of an earlier one can be dropped. */
  run: number;
  /** One for each member: two for a comparison, and otherwise one. */
  definitions: Case[];
  /** Those that they may name. */
  files: File[];
  onCpu: boolean;
  /** The name under which the flow is put by when another replaces it. */
  name: string;
  /** Where it starts, if not from the initial data: from the flow in hand, from one that was put by under its name, or from a checkpoint. */
  from?: 'present' | 'stored' | Checkpoint;
  /** A body that is to be set free, so that a hand can lead it. */
  held?: string;
}

/** A `map` is the greatest depth of water, as a GeoTIFF. */
export type ExportedFile = 'fields' | 'checkpoint' | 'map';

/** For the run in a slot. */
export type Order =
  /** `pace` is the most simulated time a second. */
  | { kind: 'advance'; until: number; steps: number; pace: number }
  | { kind: 'pause' }
  | { kind: 'look'; view: View }
  /** The page has shown a picture, and is ready for another. */
  | { kind: 'seen' }
  /** The pushes are in units of the flow's typical speed. */
  | { kind: 'touch'; splats: Splat[] }
  /** Draws the body that is held so far from where it was grasped. */
  | { kind: 'lead'; body: string; shift: number[] }
  | { kind: 'export'; what: ExportedFile }
  | { kind: 'export'; what: 'figure'; view: View };

export type Request = (Load | Order) & { slot: Slot };

export interface Sample extends Diagnostics {
  progress: Progress;
  /** By the names of the bodies. Only those in a stream have coefficients, and only those that move a box. */
  forces: Record<string, number[]>;
  coefficients: Record<string, Coefficients>;
  boxes: Record<string, Extent[]>;
  probes: Record<string, Record<string, number>>;
  /** Cp along the last body in a stream. A running flow has it only now and then. */
  pressures?: { body: string; series: Series[] };
}

export interface Loaded {
  kind: 'loaded';
  adapter: string;
  warnings: string[];
  notes: string[];
  mark?: Mark;
  /** Where it has started from. It is the initial data if what was asked for is gone, or does not suit the case. */
  from?: 'present' | 'stored' | 'checkpoint';
  progress: Progress;
  solids?: Solids;
  taken: SchemeTaken;
  /** What the coefficients of each body are measured by. */
  references: Record<string, StatedReference>;
  /** The part of a stretched grid that is worth a look. */
  closeUp?: Corners;
}

/** What shows only once a case is sampled: dry ground or a jump makes water take the staggered scheme, and damp its bores. */
export interface SchemeTaken {
  isStaggered: boolean;
  hasFronts?: boolean;
}

/** Of one run. */
export type RunNews =
  | Loaded
  /** `isGone` says that a load which came to nothing has left its slot empty, and `probe` which one a body has covered. */
  | { kind: 'refused' | 'failed'; message: string; isGone?: boolean; probe?: string }
  /** `seconds` is the solver's time for the steps since the last such news. */
  | { kind: 'advanced'; member: number; progress: Progress; seconds: number }
  | { kind: 'sample'; member: number; sample: Sample }
  | { kind: 'picture'; member: number; picture: Picture }
  | { kind: 'stopped' }
  | { kind: 'file'; extension: string; file: Blob }
  | { kind: 'figure'; pictures: Picture[] };

export type News =
  | { kind: 'adapter'; adapter?: AdapterDescription; reason?: string }
  | { kind: 'lost'; message: string }
  | (RunNews & { run: number });
