import type { Extent } from '../../common/field';
import { evaluateQuantity } from '../../cpu/quantities';
import type { Later } from '../../gpu/device/queue';
import type { Diagnostics } from '../../model/diagnostics';
import { cutPlane, planeAxes, planeSize } from '../../model/slice';
import { groundUnder, onWater } from '../../render/ground';
import { fluidExtent, wholePlane, withBodies } from '../../render/pictures';
import type { ColourScale } from '../../render/plot/colours';
import type { Raster } from '../../render/plot/heat-map';
import type { SceneImage } from '../../render/plot/scene';
import { marchOnHost } from '../../render/scenes';
import type { Contents } from '../../render/volume/contents';
import type { BackendSimulation } from '../../simulation';
import type { View } from './protocol';

export interface Values {
  range: Extent;
  /** For each cell that was asked for: its value, and the velocity across and up. */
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
  /** `cells` are indices into the slice, or for a volume into the grid. */
  read(view: View, cells: number[]): Promise<Reading>;
}

export const atOnce =
  <Result>(result: Result): Later<Result> =>
  async () =>
    result;

/** Works from the fields in host memory: for the CPU solver, and for figures. */
export function hostObserver(simulation: BackendSimulation): Observer {
  const { problem } = simulation;
  const { grid } = problem;
  return {
    isFast: false,
    measure: async () => atOnce(await simulation.diagnose()),
    async read({ quantity, slice, volume, smooth }, cells) {
      const fields = await simulation.readFields();
      const plane = planeAxes(slice);
      const [values, u, v] = [
        withBodies(
          problem,
          onWater(problem, quantity, evaluateQuantity(quantity, problem, fields, plane)!, fields.depth),
        ),
        ...plane.map((axis) => fields.velocity[axis] ?? fields.velocity[0]),
      ].map((field) => (volume ? field : cutPlane(grid, slice, field)));
      return {
        values: atOnce({
          range: fluidExtent(values),
          probes: cells.map((cell) => ({ value: values[cell], u: u[cell], v: v[cell] })),
        }),
        paint: async () =>
          atOnce({
            ...wholePlane(grid, slice),
            values,
            columns: planeSize(grid, slice).columns,
            smooth,
            relief: groundUnder(problem),
          }),
        march: async (contents, size) => atOnce(marchOnHost(problem, values, volume!, contents, size)),
      };
    },
  };
}
