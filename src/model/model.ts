import type { Equations } from './equations';
import type { Gas } from './gas';
import type { Grid } from './grid';
import type { SidePair } from './sides';
import type { Source } from './sources';

/** What is solved. It is plain data, so that it can be sent to a page or a worker. */
export interface Model {
  grid: Grid;
  /** One pair an axis. */
  sides: SidePair[];
  equations: Equations;
  gas: Gas;
  sources: Source[];
  /** The names of the passive scalars. */
  tracers: string[];
}
