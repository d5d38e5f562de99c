import type { Field } from '../common/field';
import type { Domain } from '../model/domain';
import { AXIS_NAMES, type Grid } from '../model/grid';
import { labelOf, type QuantityName } from '../model/quantities';
import type { Axis } from './plot/axes';
import type { Scene, SceneImage } from './plot/scene';
import { describeSurfaces, type Contents, type VolumeView } from './volume/contents';
import { marchRays } from './volume/march';
import { raysOf } from './volume/rays';

export function gridAxis(grid: Grid, axis: number): Axis {
  return { label: AXIS_NAMES[axis], lowest: grid.lower[axis] ?? 0, highest: grid.upper[axis] ?? 1 };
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
  domain: Domain,
  values: Field,
  view: VolumeView,
  contents: Contents,
  size: number[],
): SceneImage {
  const volume = { cells: domain.grid.cells, values, depths: domain.solids?.depths };
  return { pixels: marchRays(volume, raysOf(domain, view, size), contents, size), columns: size[0] };
}
