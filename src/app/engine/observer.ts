import type { Extent } from '../../common/field';
import { evaluateQuantity } from '../../cpu/quantities';
import type { Diagnostics } from '../../model/diagnostics';
import { cutPlane, planeAxes, planeSize } from '../../model/slice';
import { fluidExtent, wholePlane, withBodies } from '../../render/pictures';
import type { ColourScale } from '../../render/plot/colours';
import type { Raster } from '../../render/plot/heat-map';
import type { BackendSimulation } from '../../simulation';
import type { View } from './protocol';

/** What has been read of a quantity on a slice: its range and a few values, and the means to colour it. */
export interface SliceReading {
  range: Extent;
  /** For each cell that was asked for: its value, and the velocity across and up. */
  probes: { value: number; u: number; v: number }[];
  raster(scale: ColourScale): Promise<Raster>;
}

/** Looks at a running simulation, wherever its fields are. */
export interface Observer {
  measure(): Promise<Diagnostics>;
  /** `cells` are indices into the plane. */
  readSlice(view: View, cells: number[]): Promise<SliceReading>;
}

/** Works from the fields in host memory: for the CPU solver, and for figures. */
export function hostObserver(simulation: BackendSimulation): Observer {
  const { problem } = simulation;
  const { grid } = problem;
  return {
    measure: () => simulation.diagnose(),
    async readSlice({ quantity, slice }, cells) {
      const fields = await simulation.readFields();
      const plane = planeAxes(slice);
      const values = cutPlane(grid, slice, withBodies(problem, evaluateQuantity(quantity, problem, fields, plane)!));
      const [u, v] = plane.map((axis) => cutPlane(grid, slice, fields.velocity[axis] ?? fields.velocity[0]));
      return {
        range: fluidExtent(values),
        probes: cells.map((cell) => ({ value: values[cell], u: u[cell], v: v[cell] })),
        raster: async () => ({ ...wholePlane(grid, slice), values, columns: planeSize(grid, slice).columns }),
      };
    },
  };
}
