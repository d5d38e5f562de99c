import { withMoversAt } from '../case/moved-bodies';
import { norm, unit } from '../common/vector';
import { facetsOfBodies } from '../mesh/facets';
import { outlineOn } from '../mesh/measures';
import { moverShape } from '../mesh/mover-surface';
import type { Position } from '../model/bodies';
import { coordinates } from '../model/grid';
import type { Model } from '../model/model';
import { dynamicPressure, type Reference } from '../model/reference';
import { cellAlong } from '../model/regrid';
import { ambientCells, cellsBefore, inOrder, weightedMean, type Surface, type SurfacePoint } from './surface';
import { pressureOn } from './wall-fits';

/** They keep the cells to a few thousand, whatever the grid. */
const MOST = { facets: 160, facetsIn3D: 48, ambientCells: 512 };

/** The few cells whose pressures give Cp round a body, so that a running flow need not be read whole. */
export interface PressureTaps {
  cells: number[];
  /** From the pressure in each of them, which may be NaN in a body. It has no shear. */
  surfaceOf(pressures: ArrayLike<number>): Surface;
}

const someOf = <Item>(items: Item[], every: number): Item[] => items.filter((_, i) => i % Math.ceil(every) === 0);

/** For a body that has a stream, with the movers at these `positions`. In 3D they go round its section through the reference point, along z. */
export function pressureTaps(problem: Model, body: number, reference: Reference, positions: Position[]): PressureTaps {
  const model = withMoversAt(problem, positions);
  const { grid, movers } = problem;
  const stream = reference.stream!;
  const number = movers.findIndex((mover) => mover.body === body);
  const facets =
    number < 0
      ? facetsOfBodies(problem)[body]
      : outlineOn(grid, moverShape(grid, movers[number], positions[number])).facets;
  const layer =
    grid.cells.length === 3 && cellAlong(grid, 2, reference.point[2] + (positions[number]?.displacement[2] ?? 0));
  const outline =
    layer === false
      ? inOrder(model, facets, stream.direction)
      : [facets.filter(({ cell }) => coordinates(grid, cell)[2] === layer)];
  const every = outline.flat().length / (layer === false ? MOST.facets : MOST.facetsIn3D);
  const parts = outline.map((part) => someOf(part, every).map((facet) => ({ facet, ...cellsBefore(model, facet) })));
  const everywhere = ambientCells(model).filter(({ weight }) => weight > 0);
  const ambient = someOf(everywhere, everywhere.length / MOST.ambientCells);
  const cells = [...new Set([...ambient, ...parts.flat().flatMap(({ fitted }) => fitted)].map(({ cell }) => cell))];
  const places = new Map(cells.map((cell, i) => [cell, i]));

  return {
    cells,
    surfaceOf(pressures) {
      const pressureIn = (cell: number): number => pressures[places.get(cell)!];
      const isKnown = ({ cell }: { cell: number }): boolean => !Number.isNaN(pressureIn(cell));
      const undisturbed = weightedMean(ambient.filter(isKnown), pressureIn);
      const pointOn = ({ facet, fitted }: (typeof parts)[0][0]): SurfacePoint => {
        const pressure = pressureOn(facet, fitted.filter(isKnown), ({ cell }) => pressureIn(cell));
        const cp = (pressure - undisturbed) / dynamicPressure(stream);
        return { position: facet.point, normal: unit(facet.area), area: norm(facet.area), pressure, shear: [], cp };
      };
      return { body: model.bodies[body], reference, parts: parts.map((part) => part.map(pointOn)) };
    },
  };
}
