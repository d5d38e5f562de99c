import { isDeepStrictEqual } from 'node:util';
import { extent, groups } from 'd3-array';
import { parseYaml } from '../../case/parse';
import type { Case } from '../../case/schema';
import { constantsIn } from '../../case/constants';
import { formatNumber } from '../../common/format';
import { polarPlots, type PolarPoint } from '../../render/forces';
import type { Panel } from '../../render/plot/figure';
import type { RunSummary } from '../support/solve';

/** A member of a sweep that has run. */
export interface Finished {
  values: Record<string, string>;
  definition: Case;
  summary: RunSummary;
}

export interface Polar {
  panels: Panel[];
  warnings: string[];
}

/** A name that says it is an angle. */
const ANGLE_NAME = /angle|alpha|aoa|attack|incidence|theta|pitch|yaw|rotate/i;

/** Measured sizes of one body differ by up to this share. */
const SIZE_ERROR = 0.03;

/** The mean coefficients of each body, and its Strouhal number, by their headings. */
export function coefficientsOf({ statistics = {} }: Partial<RunSummary> = {}): Record<string, number> {
  return Object.fromEntries(
    Object.entries(statistics).flatMap(([body, { drag, lift, moment, strouhal }]) =>
      Object.entries({ Cd: drag.mean, Cl: lift.mean, Cm: moment.mean, St: strouhal?.value }).flatMap(([key, value]) =>
        value === undefined ? [] : [[`${body}.${key}`, value]],
      ),
    ),
  );
}

/** The number that a member has for a key, or the last of a list of them. NaN if it has none. */
function numberOf({ values, definition }: Finished, key: string): number {
  const given = [parseYaml(values[key], key)].flat().at(-1);
  try {
    return typeof given === 'number' ? given : constantsIn(definition)(String(given), key);
  } catch {
    return NaN;
  }
}

function streamAngle({ summary: { references = {} } }: Finished): number {
  const [x, y] = Object.values(references).find(({ direction }) => direction)?.direction ?? [1, 0];
  return Number(((Math.atan2(y, x) * 180) / Math.PI).toFixed(6));
}

interface Abscissa {
  key: string;
  label: string;
  angleOf(member: Finished): number;
}

/** The key whose values turn the stream, else one that changes a `rotate`, has the name of an angle, or is a `let` name that shapes a body. */
function abscissaOf(members: Finished[]): Abscissa | undefined {
  const keys = Object.keys(members[0].values);
  const changes = (key: string, valueOf: (member: Finished) => unknown): boolean =>
    members.some((one) =>
      members.some(
        (other) =>
          keys.every((each) => each === key || one.values[each] === other.values[each]) &&
          !isDeepStrictEqual(valueOf(one), valueOf(other)),
      ),
    );
  const ofStream = keys.find((key) => changes(key, streamAngle));
  if (ofStream) return { key: ofStream, label: 'Angle of the stream to x, in degrees', angleOf: streamAngle };

  const numeric = keys.filter((key) => members.every((member) => Number.isFinite(numberOf(member, key))));
  const rotations = ({ definition }: Finished): unknown =>
    Object.values(definition.bodies!).map(({ rotate }) => rotate);
  const words = JSON.stringify(members[0].definition.bodies).split(/\W+/);
  const shapes = (key: string): boolean => words.some((word) => key === `let.${word}`);
  const key =
    numeric.find((each) => changes(each, rotations)) ??
    numeric.find((each) => ANGLE_NAME.test(each)) ??
    numeric.find(shapes);
  if (key === undefined) return undefined;
  const label = changes(key, rotations) && key.includes('rotate') ? `${key}, in degrees anticlockwise` : key;
  return { key, label, angleOf: (member) => numberOf(member, key) };
}

type ReferredPoint = PolarPoint & { body: string; area: number };

/** Unless a body is a wing section, its evident reference is what the stream meets, and that turns with it. */
function referenceWarnings(points: ReferredPoint[]): string[] {
  return groups(points, ({ label }) => label).flatMap(([label, curve]) => {
    const [least, most] = extent(curve, ({ area }) => area) as [number, number];
    if (most <= (1 + SIZE_ERROR) * least) return [];
    return [
      `The reference area of ${label} changes along its polar, from ${formatNumber(least, 3)} to ${formatNumber(most, 3)}, so its coefficients do not compare as its forces do. ` +
        `To hold it, set bodies.${curve[0].body}.reference.length, and in 3D its area too.`,
    ];
  });
}

/** Undefined unless the sweep turns a body that has coefficients, or its stream. The other keys each make a curve. */
export function polarOf(finished: Finished[]): Polar | undefined {
  const members = finished.filter(({ summary }) => Object.keys(summary.statistics ?? {}).length > 0);
  const abscissa = members.length > 1 ? abscissaOf(members) : undefined;
  if (!abscissa) return undefined;
  const points = members.flatMap((member) => {
    const others = Object.entries(member.values).filter(([key]) => key !== abscissa.key);
    return Object.entries(member.summary.statistics!).map(([body, { drag, lift, moment }]): ReferredPoint => ({
      label: [body, ...others.map((pair) => pair.join('='))].join(', '),
      ...{ angle: abscissa.angleOf(member), drag: drag.mean, lift: lift.mean, moment: moment.mean },
      ...{ body, area: member.summary.references![body].area! },
    }));
  });
  return { panels: polarPlots(abscissa.label, points), warnings: referenceWarnings(points) };
}
