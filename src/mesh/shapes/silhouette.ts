import { max } from 'd3-array';
import { spacing, stretches, threeAxes, type Grid } from '../../model/grid';
import { levelSetShape, placed, type LevelSet } from './level-set';
import { placementOf, type Pose, type Shape, type Silhouette } from './shape';

/** The most points between two cell centres at which a thin line is sought. */
const MOST_SAMPLES = 8;

/** The black of a picture is solid. Without a `scale`, which is the size of a pixel, it is stretched over the domain. */
export function silhouetteShape(grid: Grid, place: string, { darkness, width }: Silhouette, keys: Pose): Shape {
  const height = darkness.length / width;
  const lower = threeAxes(grid.lower, -1);
  const upper = threeAxes(grid.upper, 1);
  const [left, bottom] = keys.scale ? [0, 0] : lower;
  const [across, up] = keys.scale ? [1, 1] : [(upper[0] - left) / width, (upper[1] - bottom) / height];
  const pixel = (column: number, row: number): number =>
    darkness[Math.min(height - 1, Math.max(0, row)) * width + Math.min(width - 1, Math.max(0, column))];

  const levelSet: LevelSet = ([xs, ys]) =>
    xs.map((x, i) => {
      const u = (x - left) / across - 0.5;
      const v = height - (ys[i] - bottom) / up - 0.5;
      if (u < -0.5 || u > width - 0.5 || v < -0.5 || v > height - 0.5) return 0.5;
      const column = Math.floor(u);
      const row = Math.floor(v);
      const inRow = (j: number): number => pixel(column, j) + (u - column) * (pixel(column + 1, j) - pixel(column, j));
      return 0.5 - inRow(row) - (v - row) * (inRow(row + 1) - inRow(row));
    });

  const widest = spacing(grid).map((finest, axis) => finest * max(stretches(grid, axis))!);
  const pixelsInCell = Math.max(...[across, up].map((size, axis) => (widest[axis] ?? 0) / size));
  const samples = Math.min(MOST_SAMPLES, Math.max(1, Math.floor(pixelsInCell / (keys.scale ?? 1))));
  return levelSetShape(grid, place, placed(levelSet, placementOf(keys)), samples);
}
