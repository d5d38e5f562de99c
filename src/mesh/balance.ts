import { greatest, group, sum } from 'd3-array';
import { InputError } from '../common/errors';
import { formatNumber } from '../common/format';
import { variesInTime } from '../model/formulas';
import { describeCell, stride } from '../model/grid';
import type { Model } from '../model/model';
import { aperturesOn, openSides, restOnSide, sampleSide, type OpenSide, type SideValues } from '../model/openings';
import { cellWidths } from './cell-widths';
import { regionsOf, type Regions } from './regions';
import { momentumUnit, rescaled, timeUnit } from '../model/units';

/** The inward flux of mass through one face of an inflow. */
interface Flux {
  side: OpenSide;
  cell: number;
  value: number;
  /** A bound on what the value at the face's centre misses of the flux through the whole face. */
  uncertainty: number;
  scale(factor: number): void;
}

function inwardFluxes(model: Model, side: OpenSide, { motion }: SideValues): Flux[] {
  const { grid, gas } = model;
  const { axis, upper, opening } = side;
  const normal = motion[axis];
  const faces = { cells: grid.cells.with(axis, 1) };
  const roughness = (face: number): number =>
    sum(faces.cells, (n, other) => {
      const step = stride(faces, other);
      const i = Math.floor(face / step) % n;
      return i > 0 && i < n - 1 ? Math.abs(normal[face - step] - 2 * normal[face] + normal[face + step]) : 0;
    });
  const apertures = aperturesOn(model, side);
  const rest = restOnSide(model, side);
  return side.cells.flatMap((cell, face) => {
    if (apertures[face] === 0) return [];
    const rho = opening.motionForm === 'velocity' ? (rest?.[face] ?? gas.referenceDensity) : 1;
    const area = cellWidths(grid, cell).reduce(
      (product, width, other) => (other === axis ? product : product * width),
      1,
    );
    const factor = (upper ? -area : area) * apertures[face] * rho;
    const uncertainty = Math.abs(factor) * (roughness(face) / 4 + 1e-9 * Math.abs(normal[face]));
    return [
      { side, cell, value: factor * normal[face], uncertainty, scale: (by: number) => void (normal[face] *= by) },
    ];
  });
}

function imbalanceError(model: Model, fluxes: Flux[], time: number): InputError {
  const { units, grid, sides } = model;
  const largest = greatest(fluxes, ({ value }) => Math.abs(value))!;
  if (sides.flat().some(({ opening }) => opening?.kind === 'outflow')) {
    return new InputError(
      `A body blocks the channel: the fluid that passes sides.${largest.side.name} in ` +
        `${describeCell(rescaled(grid, units.length), largest.cell)} has no way to an outflow`,
    );
  }
  const unit = momentumUnit(units) * units.length ** (grid.cells.length - 1);
  const [entering, leaving] = [1, -1].map((sign) =>
    formatNumber(unit * sum(fluxes, ({ value }) => Math.max(0, sign * value))),
  );
  const when = time > 0 ? ` at t = ${formatNumber(time * timeUnit(units))}` : '';
  const part = `, in the part round ${describeCell(rescaled(grid, units.length), largest.cell)} that a body blocks off`;
  const place = regionsOf(model).touches.length > 1 ? part : '';
  return new InputError(
    `At mach = 0 the inflows must balance, as the fluid cannot be compressed. But${when} a mass of ${entering} enters in ` +
      `unit time and ${leaving} leaves${place}. Make one side an outflow`,
  );
}

/** Sampling leaves inflows that should balance a little out of balance. That is shared out over their faces. */
function mend(fluxes: Flux[]): void {
  const excess = sum(fluxes, ({ value }) => value) / sum(fluxes, ({ value }) => Math.abs(value)) || 0;
  if (Math.abs(excess) > 0.5)
    throw new InputError(`sides.${fluxes[0].side.name}: the inflow is too narrow for the grid. Let it span more cells`);
  for (const { value, scale } of fluxes) scale(1 - excess * Math.sign(value));
}

/** What the open sides are given, with inflows that the pressure equation can meet. */
export class GivenSides {
  readonly sides: OpenSide[];
  private readonly regions: Regions;
  private steady?: SideValues[];

  constructor(private readonly model: Model) {
    this.sides = openSides(model);
    this.regions = regionsOf(model);
  }

  /** Whether `at` may do more than sample each side by itself. It need not where an outflow takes up whatever comes in, or water can rise. */
  get mayMend(): boolean {
    return !this.model.wetting && this.regions.touches.some(({ inflow, outflow }) => inflow && !outflow);
  }

  /** For each of `sides`. Throws if the fluid has nowhere to go. */
  at(time: number): SideValues[] {
    if (this.steady) return this.steady;
    const { model, sides, regions } = this;
    const values = sides.map((side) => sampleSide(model, side, time));
    const fluxes = sides.flatMap((side, i) =>
      side.opening.kind === 'inflow' && !model.wetting ? inwardFluxes(model, side, values[i]) : [],
    );
    for (const [region, own] of group(fluxes, ({ cell }) => regions.of(cell))) {
      if (regions.touches[region].outflow) continue;
      if (Math.abs(sum(own, ({ value }) => value)) <= sum(own, ({ uncertainty }) => uncertainty)) mend(own);
      // Gas may be pumped into a closed vessel, but hardly on purpose in a case with an outflow.
      else if (model.gas.mach === 0 || sides.some(({ opening }) => opening.kind === 'outflow'))
        throw imbalanceError(model, own, time);
    }
    if (!sides.some(({ opening }) => variesInTime(opening.formulas))) this.steady = values;
    return values;
  }
}
