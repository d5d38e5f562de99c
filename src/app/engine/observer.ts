import type { Extent } from '../../common/field';
import { memoisedWeakly } from '../../common/memoised';
import { evaluateQuantity } from '../../cpu/quantities';
import type { Later } from '../../gpu/device/queue';
import type { Diagnostics } from '../../model/diagnostics';
import { isStretched, type Grid } from '../../model/grid';
import type { QuantityName } from '../../model/quantities';
import { withMoversIn } from '../../model/seen-movers';
import { cutPlane, planeAxes } from '../../model/slice';
import { closeUpOf } from '../../render/close-up';
import { groundUnder, onWater } from '../../render/ground';
import { rasterOf, withBodies } from '../../render/panels';
import { fluidExtent, type ColourScale } from '../../render/plot/colours';
import type { Raster } from '../../render/plot/heat-map';
import type { SceneImage } from '../../render/plot/scene';
import { marchOnHost, onEvenCells, sceneGrid } from '../../render/scenes';
import type { Contents } from '../../render/volume/contents';
import type { BackendSimulation } from '../../simulation';
import type { View } from './protocol';

export interface Values {
  range: Extent;
  /** For each cell that was asked for: its value, and on a slice the velocity across and up. */
  probes: { value: number; u: number; v: number }[];
}

/** What has been read of the quantity in view: its range and a few values, and the means to draw it. */
export interface Reading {
  values: Later<Values>;
  paint(scale: ColourScale): Promise<Later<Raster>>;
  /** `size` is in pixels. */
  march(contents: Contents, size: number[]): Promise<Later<SceneImage>>;
}

/** Looks at a simulation as it is now, wherever its fields are. The results may be collected after further steps. */
export interface Observer {
  /** Whether it marches rays on a real GPU. */
  readonly isFast: boolean;
  measure(): Promise<Later<Diagnostics>>;
  /** `cells` are indices into the slice, or for a volume into the `volumeGrid`. */
  read(view: View, cells: number[]): Promise<Reading>;
  /** In these cells of the whole grid. It comes before the `read` of the same moment. */
  probe(quantity: QuantityName, cells: number[]): Promise<Later<number[]>>;
}

export const atOnce =
  <Result>(result: Result): Later<Result> =>
  async () =>
    result;

/** Rays are marched through even cells. Those cannot span a stretched grid as finely as its focus does, so they close in. */
export const volumeGrid = memoisedWeakly(({ problem, case: { time } }: BackendSimulation): Grid =>
  isStretched(problem.grid) ? sceneGrid(problem.grid, closeUpOf(problem, time.end)) : problem.grid,
);

/** Works from the fields in host memory: for the CPU solver, and for figures. */
export function hostObserver(simulation: BackendSimulation): Observer {
  const { grid } = simulation.problem;
  return {
    isFast: false,
    measure: async () => atOnce(await simulation.diagnose()),
    async probe(quantity, cells) {
      const values = evaluateQuantity(quantity, simulation.problem, await simulation.readFields())!;
      return atOnce(cells.map((cell) => values[cell]));
    },
    async read({ quantity, slice, volume, smooth }, cells) {
      const fields = await simulation.readFields();
      const problem = withMoversIn(simulation.problem, fields);
      const plane = planeAxes(slice);
      const whole = withBodies(
        problem,
        onWater(problem, quantity, evaluateQuantity(quantity, problem, fields, plane)!, fields.depth),
      );
      const even = volume && onEvenCells(problem, whole, volumeGrid(simulation));
      const values = even?.values ?? cutPlane(grid, slice, whole);
      const [u, v] = plane.map((axis) => cutPlane(grid, slice, fields.velocity[axis] ?? fields.velocity[0]));
      return {
        values: atOnce({
          range: fluidExtent(values),
          probes: cells.map((cell) => ({ value: values[cell], u: u[cell], v: v[cell] })),
        }),
        paint: async () =>
          atOnce({ ...rasterOf(grid, slice, values), smooth, relief: groundUnder(simulation.problem) }),
        march: async (contents, size) => atOnce(marchOnHost(even!, values, volume!, contents, size)),
      };
    },
  };
}
