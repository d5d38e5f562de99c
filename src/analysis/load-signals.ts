import { loadColumns } from '../case/load-rows';
import { inner } from '../common/vector';
import type { Model } from '../model/model';
import { dynamicPressure, windAxes, type Reference } from '../model/reference';
import type { Columns } from './history';
import type { SignalGroup } from './steadiness';
import { TimeSeries } from './time-series';

/** Forces that vanish are judged as if they had this coefficient; or without a stream, this share of their scale. */
const LEAST = { coefficient: 0.05, share: 0.01 };

/** In 3D the moment is that about the axis of the side force, and there are two more. */
export type Coefficients<Value = number> = Record<'drag' | 'lift' | 'moment', Value> &
  Partial<Record<'side' | 'roll' | 'yaw', Value>>;

/** The names of the components of a force and of a moment along the `windAxes`. */
export function coefficientNames(dimensions: number): Record<'force' | 'moment', (keyof Coefficients)[]> {
  return dimensions === 3
    ? { force: ['drag', 'lift', 'side'], moment: ['roll', 'yaw', 'moment'] }
    : { force: ['drag', 'lift'], moment: ['moment'] };
}

/** The component of a force along each wind axis, and then those of a moment, each as a coefficient. */
export function inCoefficients({ stream, area, length }: Reference, force: number[], moment: number[] = []): number[] {
  const axes = windAxes(stream!.direction);
  const unit = dynamicPressure(stream!) * area;
  const turning = moment.length === 3 ? axes.map((axis) => inner(axis, moment)) : moment;
  return [...axes.map((axis) => inner(axis, force) / unit), ...turning.map((part) => part / (unit * length))];
}

/** Without the rows that an earlier release has left empty. */
export function seriesOf(time: Float64Array, values: Float64Array): TimeSeries {
  const first = Math.min(values.length - 1, values.findLastIndex(Number.isNaN) + 1);
  return new TimeSeries(time.subarray(first), values.subarray(first));
}

/** Each component of the force on a body, and then of the moment: as coefficients if it has a stream, and else with the moment over the length. */
export function loadSignals(
  model: Pick<Model, 'grid'>,
  body: string,
  reference: Reference,
  columns: Columns,
  forceScale = 0,
): SignalGroup {
  const { force, moment } = loadColumns(model, body);
  const rows = Array.from(columns.time, (_, row) => {
    const [pushing, turning] = [force, moment].map((names) => names.map((name) => columns[name][row]));
    return reference.stream
      ? inCoefficients(reference, pushing, turning)
      : [...pushing, ...turning.map((part) => part / reference.length)];
  });
  return {
    signals: [...force, ...moment].map((_, i) =>
      seriesOf(
        columns.time,
        Float64Array.from(rows, (row) => row[i]),
      ),
    ),
    leastSize: reference.stream ? LEAST.coefficient : LEAST.share * forceScale,
  };
}
