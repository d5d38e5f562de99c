import type { Surface, SurfacePoint } from '../analysis/surface';
import { AXIS_NAMES } from '../model/grid';
import { formatCsv } from './csv';

/** A row for each facet. */
export function surfaceCsv({ reference, parts }: Surface): string {
  const axes = AXIS_NAMES.slice(0, reference.point.length);
  const along = (vector: string): string[] => axes.map((axis) => vector + axis.toUpperCase());
  const rowOf = ({ position, normal, area, cp, cf, pressure, shear }: SurfacePoint): (number | undefined)[] => [
    ...[...position, ...normal, area],
    ...[cp, cf, pressure, ...shear],
  ];
  return formatCsv([
    [...axes, ...along('normal'), 'area', 'Cp', 'Cf', 'pressureDeviation', ...along('shear')],
    ...parts.flat().map(rowOf),
  ]);
}
