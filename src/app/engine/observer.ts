import { diagnose, type Diagnostics } from '../../analysis/diagnostics';
import { energies } from '../../analysis/helmholtz';
import { quantityOf } from '../../analysis/quantities';
import { extent, type Extent } from '../../common/field';
import { cutPlane, planeAxes, planeSize } from '../../model/slice';
import { wholePlane } from '../../render/pictures';
import type { ColourScale } from '../../render/plot/colours';
import type { Raster } from '../../render/plot/heat-map';
import type { BackendSimulation } from '../../simulation';
import type { View } from './protocol';

/** A quantity on a slice. */
export interface Sighting {
  range: Extent;
  /** For each cell that was asked for: its value, and the velocity across and up. */
  probes: { value: number; u: number; v: number }[];
  raster(scale: ColourScale): Promise<Raster>;
}

export interface Observer {
  measure(): Promise<Diagnostics>;
  /** `cells` are indices into the plane. */
  sight(view: View, cells: number[]): Promise<Sighting>;
}

/** Works from the fields in host memory: for the CPU solver, and for figures. */
export function hostObserver(simulation: BackendSimulation): Observer {
  const { grid, gas } = simulation.frame;
  return {
    async measure() {
      const fields = await simulation.readFields();
      return { ...diagnose(grid, gas, fields), energies: energies(grid, gas, fields) };
    },
    async sight({ quantity, slice }, cells) {
      const fields = await simulation.readFields();
      const plane = planeAxes(slice);
      const values = cutPlane(grid, slice, quantityOf(quantity).of(fields, { grid, gas, plane })!);
      const [u, v] = plane.map((axis) => cutPlane(grid, slice, fields.velocity[axis] ?? fields.velocity[0]));
      return {
        range: extent(values),
        probes: cells.map((cell) => ({ value: values[cell], u: u[cell], v: v[cell] })),
        raster: async () => ({ ...wholePlane(grid, slice), values, columns: planeSize(grid, slice).columns }),
      };
    },
  };
}
