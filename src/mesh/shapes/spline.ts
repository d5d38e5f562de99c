import { range } from 'd3-array';
import { distanceBetween, turnOf, type Ring } from './rings';

/** A ring of fewer points is meant as a polygon. */
const FEWEST_POINTS = 12;

/** A smooth ring has about so many. */
const SMOOTH_POINTS = 2000;

/**
 * A ring has a corner where it turns `ratio` times as much as at both neighbours; or by more than `sharp` radians, and `ratio`
 * times as much as at one of them. The round nose of a thin section of 35 points turns 9 times as much.
 */
const CORNER = { ratio: 15, sharp: 0.35 };

/** Each at least halves the error of the spline's equations. */
const SWEEPS = 40;

/** In radians, at each point. */
function bendsOf(ring: Ring): number[] {
  return ring.map((point, i) => {
    const before = ring.at(i - 1)!;
    const after = ring[(i + 1) % ring.length];
    const onwards = (point[0] - before[0]) * (after[0] - point[0]) + (point[1] - before[1]) * (after[1] - point[1]);
    return Math.abs(Math.atan2(turnOf(before, point, after), onwards));
  });
}

function cornersOf(ring: Ring, isEdge: (point: number[], bend: number) => boolean): boolean[] {
  return bendsOf(ring).map((bend, i, bends) => {
    const beside = [bends.at(i - 1)!, bends[(i + 1) % ring.length]];
    return isEdge(ring[i], bend) || bend > CORNER.ratio * (bend > CORNER.sharp ? Math.min : Math.max)(...beside);
  });
}

/**
 * Many points on a cubic spline through those of a ring. It keeps the corners that the ring shows, and those that `isEdge` names.
 * Its parameter grows as the root of the distance, which suits the parabola of a nose and makes no loops.
 */
export function smoothed(ring: Ring, isEdge: (point: number[], bend: number) => boolean): Ring {
  if (ring.length < FEWEST_POINTS) return ring;
  const isCorner = cornersOf(ring, isEdge);
  const next = (i: number): number => (i + 1) % ring.length;
  const spans = ring.map((point, i) => Math.sqrt(distanceBetween(point, ring[next(i)])));
  // The second derivatives, which are 0 at a corner.
  const moments = [0, 1].map((axis) => {
    const slopes = ring.map((point, i) => (ring[next(i)][axis] - point[axis]) / spans[i]);
    const own = ring.map(() => 0);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      spans.forEach((ahead, i) => {
        const behind = spans.at(i - 1)!;
        const known = 6 * (slopes[i] - slopes.at(i - 1)!) - behind * own.at(i - 1)! - ahead * own[next(i)];
        if (!isCorner[i]) own[i] = known / (2 * (behind + ahead));
      });
    }
    return own;
  });
  const pieces = Math.ceil(SMOOTH_POINTS / ring.length);
  return ring.flatMap((point, i) =>
    range(pieces).map((piece) =>
      moments.map((own, axis) => {
        const gone = piece / pieces;
        const left = 1 - piece / pieces;
        const bulge = ((left ** 3 - left) * own[i] + (gone ** 3 - gone) * own[next(i)]) / 6;
        return point[axis] + gone * (ring[next(i)][axis] - point[axis]) + bulge * spans[i] ** 2;
      }),
    ),
  );
}
