import { groups } from 'd3-array';
import type { Surface, SurfacePoint } from '../analysis/surface';
import { inner, minus } from '../common/vector';
import { windAxes } from '../model/reference';
import type { LinePlot, Series } from './plot/line-plot';

/** The stretches of an outline that face one way, by whether that is the way of the lift. */
function sidesOf(part: SurfacePoint[], lift: number[]): { isUpper: boolean; points: SurfacePoint[] }[] {
  const sides: ReturnType<typeof sidesOf> = [];
  part.forEach((point, i) => {
    const isUpper = inner(point.normal, lift) >= 0;
    if (sides.at(-1)?.isUpper !== isUpper) sides.push({ isUpper, points: i > 0 ? [part[i - 1]] : [] });
    sides.at(-1)!.points.push(point);
  });
  return sides;
}

/** Cp, and Cf if there is friction, along the stream. For a body in 2D that has one. */
export function surfacePlots({ body, reference: { stream, length }, parts }: Surface): LinePlot[] {
  const [drag, lift] = windAxes(stream!.direction);
  const all = parts.flat();
  const front = all.reduce((best, point) => (inner(minus(point.position, best.position), drag) < 0 ? point : best));
  const sides = parts.flatMap((part) => sidesOf(part, lift));
  const plotOf = (title: string, valueOf: (point: SurfacePoint) => number): LinePlot => ({
    kind: 'line-plot',
    title: `${title} on ${body}`,
    x: { label: 'Distance from the front, over the reference length' },
    y: { label: '' },
    series: sides.map(({ isUpper, points }, i) => ({
      label: sides.findIndex((side) => side.isUpper === isUpper) < i ? '' : isUpper ? 'upper side' : 'lower side',
      x: points.map(({ position }) => inner(minus(position, front.position), drag) / length),
      y: points.map(valueOf),
      colour: Number(!isUpper),
      dashed: !isUpper,
    })),
  });
  return [plotOf('Cp', ({ cp }) => cp!), ...(all.some(({ cf }) => cf) ? [plotOf('Cf', ({ cf }) => cf!)] : [])];
}

/** The mean coefficients of one body in one run of a sweep. Those with the same `label` make a curve. */
export interface PolarPoint extends Record<'angle' | 'drag' | 'lift' | 'moment', number> {
  label: string;
}

/** `angleName` says what was varied. */
export function polarPlots(angleName: string, points: PolarPoint[]): LinePlot[] {
  const curves = groups(
    points.toSorted((a, b) => a.angle - b.angle),
    ({ label }) => label,
  );
  type Key = Exclude<keyof PolarPoint, 'label'>;
  const plotOf = (title: string, x: Key, y: Key): LinePlot => ({
    kind: 'line-plot',
    title,
    x: { label: x === 'angle' ? angleName : 'Cd' },
    y: { label: { drag: 'Cd', lift: 'Cl', moment: 'Cm', angle: '' }[y] },
    series: curves.map(([label, own]): Series => ({
      label,
      x: own.map((each) => each[x]),
      y: own.map((each) => each[y]),
      marked: true,
    })),
  });
  return [
    plotOf('Lift', 'angle', 'lift'),
    plotOf('Lift against drag', 'drag', 'lift'),
    plotOf('Moment, anticlockwise', 'angle', 'moment'),
    plotOf('Drag', 'angle', 'drag'),
  ];
}
