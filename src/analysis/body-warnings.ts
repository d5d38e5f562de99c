import { sum } from 'd3-array';
import type { BodySurvey } from '../case/references';
import { formatNumber } from '../common/format';
import { inner, norm } from '../common/vector';
import { spacing } from '../model/grid';
import { viscosityOf, type Model } from '../model/model';
import type { Stream } from '../model/reference';

const MOST_BLOCKAGE = 0.05;

/** A boundary layer needs at least the first number of cells in L/√Re, and is well resolved by the second. */
const LAYER_CELLS = { least: 1, advised: 2 };

/** From about this Reynolds number a wake is turbulent. */
const TURBULENT = 1000;

/** The mean width of the cells across the surface. A body that moves keeps to the finest. */
function wallSpacing({ grid }: Model, { facets }: BodySurvey): number {
  const weighted = sum(facets, ({ area, widths }) => norm(area.map((part, axis) => part * widths[axis])));
  return weighted / sum(facets, ({ area }) => norm(area)) || Math.min(...spacing(grid));
}

function layerWarnings(model: Model, name: string, survey: BodySurvey, { speed }: Stream): string[] {
  const [along, ...across] = survey.extents;
  const viscosity = viscosityOf(model);
  const length = Math.max(along, Math.min(...across));
  const thickness = Math.sqrt((viscosity * length) / speed);
  const width = wallSpacing(model, survey);
  if (viscosity === 0 || thickness >= LAYER_CELLS.least * width) return [];
  const reynolds = (speed * length) / viscosity;
  const wanted = formatNumber(thickness / LAYER_CELLS.advised, 2);
  const eddies =
    reynolds < TURBULENT || model.isTurbulent
      ? ''
      : ' If that is out of reach, turbulence: wale stands in for the eddies of the wake, but not for the layer.';
  return [
    `The boundary layer on ${name} is under-resolved, so its friction and where the flow leaves it are only rough. ` +
      `At Re = ${formatNumber(reynolds, 3)} it is about ${formatNumber(thickness, 2)} thick, or ${formatNumber(thickness / width, 2)} cells. ` +
      `Put cells of ${wanted} round the body, with grid.focus.${eddies}`,
  ];
}

/** The area of the domain that a stream in this direction passes through. */
export function crossSection({ grid }: Pick<Model, 'grid'>, direction: number[]): number {
  const sizes = grid.upper.map((upper, axis) => upper - grid.lower[axis]);
  const volume = sizes.reduce((product, size) => product * size);
  return volume * Math.max(...sizes.map((size, axis) => Math.abs(direction[axis]) / size));
}

function blockageWarnings(model: Model, name: string, survey: BodySurvey, { direction, mach }: Stream): string[] {
  const { grid, sides } = model;
  const blockage = survey.frontal / crossSection(model, direction);
  const sizes = grid.upper.map((upper, axis) => upper - grid.lower[axis]);
  // A body that runs the length of the domain is one of its walls.
  const isWall = survey.extents[0] > 0.99 * inner(sizes, direction.map(Math.abs));
  // The waves of a supersonic stream do not come back from an open side.
  const isFree =
    mach > 1 && sides.some((pair, axis) => Math.abs(direction[axis]) < 0.5 && pair.some(({ opening }) => opening));
  if (Math.round(1000 * blockage) <= 1000 * MOST_BLOCKAGE || isWall || isFree) return [];
  return [
    `The blockage of ${name} is ${formatNumber(100 * blockage, blockage < 0.1 ? 2 : 3)}% of the domain across the stream, so its forces are those in a channel. ` +
      'If an open stream is meant, widen the domain until that is well under 5%; grid.focus keeps the cells few.',
  ];
}

/** Of the bodies in a stream of gas. In shallow water the channel is meant, and the viscosity is that of its eddies. */
export function bodyWarnings(model: Model, surveys: BodySurvey[]): string[] {
  return (model.water ? [] : surveys).flatMap((survey, body) =>
    [layerWarnings, blockageWarnings].flatMap((find) =>
      survey.stream ? find(model, model.bodies[body], survey, survey.stream) : [],
    ),
  );
}
