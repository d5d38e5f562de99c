import type { Field } from '../common/field';
import { evaluateQuantity } from '../cpu/quantities';
import type { Domain } from '../model/domain';
import type { Fields } from '../model/fields';
import { isStretched, type Grid } from '../model/grid';
import { labelOf, type QuantityName } from '../model/quantities';
import { evenGridOver, interpolatedOn, type Corners } from '../model/regrid';
import type { Problem } from '../scheme/problem';
import { gridAxis, spreadOf, withBodies } from './panels';
import { FIRST_CAMERA } from './plot/camera';
import type { Scene, SceneImage } from './plot/scene';
import { contentsOf, describeSurfaces, USUAL_SHARE, type Contents, type VolumeView } from './volume/contents';
import { marchRays } from './volume/march';
import { raysOf } from './volume/rays';

/** A scene of a stretched grid has at most so many even cells. */
const MOST_EVEN_CELLS = 2 ** 21;

/** Even cells, through which rays can be marched. */
interface EvenDomain {
  grid: Grid;
  solids?: { depths: Field };
}

/** The cells of a scene of the domain, or of a `window` on it. */
export function sceneGrid(grid: Grid, window?: Corners): Grid {
  return window || isStretched(grid) ? evenGridOver(grid, window, MOST_EVEN_CELLS) : grid;
}

/** A field and the bodies on the `even` cells of a scene. */
export function onEvenCells({ grid, solids }: Domain, values: Field, even: Grid): EvenDomain & { values: Field } {
  const moved = (field: Field): Field => (even === grid ? field : interpolatedOn(grid, field, even));
  return { grid: even, values: moved(values), solids: solids && { depths: moved(solids.depths) } };
}

export function sceneOf(
  grid: Grid,
  name: QuantityName,
  view: VolumeView,
  { clear, scale }: Contents,
  image: SceneImage,
): Scene {
  // The levels of surfaces leave a narrow picture no room for the long title.
  const title = labelOf(name, view.kind === 'volume' ? 'title' : 'name', 3);
  return {
    kind: 'scene',
    axes: grid.cells.map((_, axis) => gridAxis(grid, axis)),
    camera: view.camera,
    image,
    ...(view.kind === 'volume' ? { title, scale } : { title: describeSurfaces(title, clear) }),
  };
}

/** `values` have NaN in the bodies. `size` is in pixels. */
export function marchOnHost(
  { grid, solids }: EvenDomain,
  values: Field,
  view: VolumeView,
  contents: Contents,
  size: number[],
): SceneImage {
  const rays = raysOf(grid, solids !== undefined, view, size);
  return {
    pixels: marchRays({ cells: grid.cells, values, depths: solids?.depths }, rays, contents, size),
    columns: size[0],
  };
}

/** A small run is over so soon that its picture must be quick too. Fog has no edges, and needs fewer. */
function scenePixels({ cells }: Grid, kind: VolumeView['kind']): number {
  return Math.round(Math.min(480, Math.max(320, 8 * Math.max(...cells))) * (kind === 'volume' ? 0.6 : 1));
}

export function scenePanel(
  { problem, fields, window }: { problem: Problem; fields: Fields; window?: Corners },
  name: QuantityName,
  kind: VolumeView['kind'],
): Scene {
  const grid = sceneGrid(problem.grid, window);
  const { values, ...even } = onEvenCells(problem, withBodies(problem, evaluateQuantity(name, problem, fields)!), grid);
  const view = { kind, camera: FIRST_CAMERA, share: USUAL_SHARE };
  const contents = contentsOf(name, spreadOf(values), view);
  const side = scenePixels(grid, kind);
  return sceneOf(grid, name, view, contents, marchOnHost(even, values, view, contents, [side, side]));
}
