import { greatest, group, sum } from 'd3-array';
import { InputError } from '../common/errors';
import { formatNumber } from '../common/format';
import { variesInTime } from './formulas';
import { describeCell, spacing, stride } from './grid';
import type { Model } from './model';
import { openSides, sampleSide, type OpenSide, type SideValues } from './openings';
import { flatModesOf, regionsOf, type FlatModes, type Regions } from './regions';
import { momentumUnit, stretched, timeUnit } from './units';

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
  const [normal, faces] = [motion[axis], { cells: grid.cells.with(axis, 1) }];
  const area = spacing(grid).reduce((product, width, other) => (other === axis ? product : product * width), 1);
  const roughness = (face: number): number =>
    sum(faces.cells, (n, other) => {
      const step = stride(faces, other);
      const i = Math.floor(face / step) % n;
      return i > 0 && i < n - 1 ? Math.abs(normal[face - step] - 2 * normal[face] + normal[face + step]) : 0;
    });
  return side.cells.flatMap((cell, face) => {
    if (model.solids?.owner[cell]) return [];
    const rho = opening.motionForm === 'velocity' ? (model.rest?.[cell] ?? gas.referenceDensity) : 1;
    const factor = (upper ? -area : area) * rho;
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
      `${model.water ? 'Dry land or a' : 'A'} body blocks the channel: the fluid that passes sides.${largest.side.name} in ` +
        `${describeCell(stretched(grid, units.length), largest.cell)} has no way to an outflow`,
    );
  }
  const unit = momentumUnit(units) * units.length ** (grid.cells.length - 1);
  const [entering, leaving] = [1, -1].map((sign) =>
    formatNumber(unit * sum(fluxes, ({ value }) => Math.max(0, sign * value))),
  );
  const when = time > 0 ? ` at t = ${formatNumber(time * timeUnit(units))}` : '';
  const place = regionsOf(model).touches.length > 1 ? ', in a part that a body blocks off' : '';
  return new InputError(
    `At mach = 0 the inflows must balance, as the fluid cannot be compressed. But${when} a mass of ${entering} enters in ` +
      `unit time and ${leaving} leaves${place}. Make one side an outflow`,
  );
}

/** What the open sides are given, with inflows that the pressure equation can meet. */
export class GivenSides {
  readonly sides: OpenSide[];
  private readonly regions: Regions;
  private readonly modes: FlatModes;
  private steady?: SideValues[];

  constructor(private readonly model: Model) {
    this.sides = openSides(model);
    this.regions = regionsOf(model);
    this.modes = flatModesOf(model);
  }

  /** Whether `at` may do more than sample each side by itself. It need not where an outflow takes up whatever comes in. */
  get mayMend(): boolean {
    return this.sides.some(
      ({ opening, cells }) => opening.kind === 'inflow' && cells.some((cell) => this.modes.labelOf(cell) >= 0),
    );
  }

  /** For each of `sides`. Throws if the fluid has nowhere to go. */
  at(time: number): SideValues[] {
    if (this.steady) return this.steady;
    const { model, sides, regions } = this;
    const values = sides.map((side) => sampleSide(model, side, time));
    const fluxes = sides.flatMap((side, i) =>
      side.opening.kind === 'inflow' ? inwardFluxes(model, side, values[i]) : [],
    );
    for (const [region, own] of group(fluxes, ({ cell }) => regions.of(cell))) {
      const isBalanced = Math.abs(sum(own, ({ value }) => value)) <= sum(own, ({ uncertainty }) => uncertainty);
      if (isBalanced || regions.touches[region].outflow) this.mend(own);
      // Gas may be pumped into a closed vessel, but hardly on purpose in a case with an outflow.
      else if (model.gas.mach === 0 || sides.some(({ opening }) => opening.kind === 'outflow'))
        throw imbalanceError(model, own, time);
    }
    if (!sides.some(({ opening }) => variesInTime(opening.formulas))) this.steady = values;
    return values;
  }

  /** No pressure can take up a flux into a flat mode. The little that sampling leaves there is shared out over the faces. */
  private mend(fluxes: Flux[]): void {
    const { labelOf, signOf } = this.modes;
    for (const [label, own] of group(fluxes, ({ cell }) => labelOf(cell))) {
      const excess = sum(own, ({ cell, value }) => signOf(cell) * value) / sum(own, ({ value }) => Math.abs(value));
      if (label < 0 || !excess) continue;
      if (Math.abs(excess) > 0.5)
        throw new InputError(
          `sides.${own[0].side.name}: the inflow is too narrow for the grid. Let it span more cells`,
        );
      for (const { cell, value, scale } of own) scale(1 - excess * signOf(cell) * Math.sign(value));
    }
  }
}
