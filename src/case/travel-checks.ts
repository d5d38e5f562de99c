import { maxIndex, pairs, range } from 'd3-array';
import { InputError, RunError } from '../common/errors';
import type { Extent } from '../common/field';
import { formatNumber } from '../common/format';
import { boxAt, distanceFrom, hullOf, surfaceOf } from '../mesh/mover-surface';
import { isDisplaced, regionsOf, sealedRegions } from '../mesh/regions';
import type { Mover, Position } from '../model/bodies';
import { AXIS_NAMES, cellSizes, cellsUpTo, describePlace, isStretched, spacing, stride } from '../model/grid';
import type { Model } from '../model/model';
import { fromStart, positionAt } from '../model/positions';
import { isPeriodic, SIDE_NAMES } from '../model/sides';
import { positionsAlong, sampleTimes } from './motions';
import { withMoversAt } from './moved-bodies';
import { boxOf, describeBox, focusOf } from './shape-checks';

/** In cells: a body that starts so far beyond a side sticks out of it, and any other may go so far beyond it. */
const OVERHANG = { atStart: 0.05, later: 0.25 };

/** Bodies are tried for contact at so many times, and points of their surfaces. */
const CONTACT_SAMPLES = { times: 256, points: 512 };

/**
 * A body is moved by `cells` to see whether it squeezes the fluid. It does if a sealed region, with this share of the
 * cells or more, changes its volume by most of what the body sweeps in it, and by a third of what one face would.
 */
const SQUEEZE = { cells: 0.1, region: 0.02, net: 0.5, least: 0.03 };

const cellWidth = ({ grid }: Model): number => Math.min(...spacing(grid));

const atTime = (time: number): string => `at t = ${formatNumber(time)}`;

const someOf = <Item>(items: Item[], most: number): Item[] =>
  items.filter((_, i) => i % Math.ceil(items.length / most) === 0);

/** How far a box reaches beyond each side of another. */
const overhangs = (box: Extent[], within: Extent[]): number[] =>
  box.flatMap(({ lowest, highest }, axis) => [within[axis].lowest - lowest, highest - within[axis].highest]);

/** Finds the side of the box `within` that a body has passed, or −1. The sides of the domain that it starts across do not count. */
function sidePassed(model: Model, mover: Mover, within: Extent[]): (box: Extent[]) => number {
  const width = cellWidth(model);
  const atStart = overhangs(boxAt(mover, positionAt(model, mover, 0)), boxOf(model.grid));
  return (box) =>
    overhangs(box, within).findIndex(
      (length, side) => length > OVERHANG.later * width && atStart[side] <= OVERHANG.atStart * width,
    );
}

/** Says how a body in this box has left the grid, if it has. */
function describeLeaving(model: Model, mover: Mover): (box: Extent[], time: number) => string | undefined {
  const { grid, sides, bodies } = model;
  const passed = sidePassed(model, mover, boxOf(grid));
  const slack = OVERHANG.later * cellWidth(model);
  const name = bodies[mover.body];
  return (box, time) => {
    const gaps = box.flatMap(({ lowest, highest }, axis) => [grid.lower[axis] - highest, lowest - grid.upper[axis]]);
    const side = Math.max(
      passed(box),
      gaps.findIndex((gap) => gap > slack),
    );
    if (side < 0) return undefined;
    if (time === 0)
      return `The body ${name} starts outside the domain: it has ${describeBox(box)}, and the grid ${describeBox(boxOf(grid))}. Check its units and its place`;
    const axis = side >> 1;
    const where = `${SIDE_NAMES[side]}, at ${describePlace(grid, axis, (side % 2 ? grid.upper : grid.lower)[axis])}`;
    const how = isPeriodic(sides[axis])
      ? `it crosses the periodic side ${where}, and cannot come back in at the other end of ${AXIS_NAMES[axis]}`
      : `it passes the side ${where}`;
    return `The body ${name} leaves the grid ${atTime(time)}: ${how}. Widen the grid, ${mover.spring ? 'stiffen its spring' : 'shorten its motion'} or end the run sooner`;
  };
}

/** The same for the focus. The warning names no time, so that a run gives it once. */
function describeStraying(model: Model, mover: Mover): (box: Extent[]) => string | undefined {
  const passed = sidePassed(model, mover, focusOf(model.grid));
  return (box) => {
    const side = isStretched(model.grid) ? passed(box) : -1;
    if (side < 0) return undefined;
    return `The body ${model.bodies[mover.body]} goes outside grid.focus, past its ${side % 2 ? 'upper' : 'lower'} ${AXIS_NAMES[side >> 1]}. In the coarse cells there its forces are rough, and it may leak. Let the focus cover its whole path.`;
  };
}

/** Throws if a mover of a model, in the terms of its case, has left the grid at these positions. Returns warnings. */
export function checkPositions(model: Model, positions: Position[], time: number): string[] {
  return model.movers.flatMap((mover, i) => {
    const box = boxAt(mover, positions[i]);
    const fault = describeLeaving(model, mover)(box, time);
    if (fault) throw new RunError(fault);
    return describeStraying(model, mover)(box) ?? [];
  });
}

/** A body on springs is known only at the start. */
function pathOf(model: Model, mover: Mover, end: number): { time: number; position: Position }[] {
  if (!mover.motion) return [{ time: 0, position: positionAt(model, mover, 0) }];
  const times = sampleTimes(mover.motion, end);
  return positionsAlong(mover.motion, mover.about.length, times).map((position, i) => ({ time: times[i], position }));
}

/** The number of a body other than `mover` that a point of the domain is in at this time; or −1. */
function otherBodyAt(model: Model, mover: Mover, time: number): (point: number[]) => number {
  const { grid, solids, movers } = model;
  const depth = OVERHANG.later * cellWidth(model);
  const others = movers.filter((other) => other.body > mover.body && (other.motion || time === 0));
  const distances = others.map((other) => distanceFrom(other, positionAt(model, other, time)));
  return (point) => {
    const place = point.map((x, axis) => Math.floor(cellsUpTo(grid, axis, x)));
    if (place.some((i, axis) => i < 0 || i >= grid.cells[axis])) return -1;
    const cell = place.reduce((sum, i, axis) => sum + i * stride(grid, axis), 0);
    if (solids!.fraction[cell] === 0) return solids!.owner[cell] - 1;
    return others.find((_, i) => distances[i](point) < -depth)?.body ?? -1;
  };
}

function contactWarnings(model: Model, mover: Mover, path: ReturnType<typeof pathOf>): string[] {
  if (model.bodies.length === 1) return [];
  const points = someOf(surfaceOf(mover.distances), CONTACT_SAMPLES.points);
  for (const { time, position } of someOf(path, CONTACT_SAMPLES.times)) {
    const met = points.map(fromStart(mover.about, position)).map(otherBodyAt(model, mover, time));
    const other = model.bodies[Math.max(...met)];
    if (other)
      return [
        `The body ${model.bodies[mover.body]} ${time > 0 ? 'runs into' : 'overlaps'} the body ${other} ${atTime(time)}. They pass through each other, and their forces are not to be trusted while they do.`,
      ];
  }
  return [];
}

/** At ε = 0 a piston cannot push on fluid that has no way out. That is tried when the body is fastest. */
function checkSqueeze(model: Model, mover: Mover, path: ReturnType<typeof pathOf>): void {
  if (model.gas.mach > 0) return;
  const refusal = (when: string): InputError =>
    new InputError(
      `The body ${model.bodies[mover.body]} changes the volume of a sealed region ${when}, but at mach 0 the fluid cannot be compressed. Give it an outflow, or set a mach above 0`,
    );
  const isPiston = isDisplaced({ ...model, movers: [mover] });
  if (mover.spring && isPiston && sealedRegions(model).length > 0) throw refusal('as it moves');
  if (!mover.motion || !mover.speeds.some(Boolean)) return;
  const corners = someOf(hullOf(mover.distances), 4);
  const places = path.map(({ position }) => corners.flatMap(fromStart(mover.about, position)));
  const { time } = path[maxIndex(pairs(places, (now, then) => Math.hypot(...now.map((x, i) => then[i] - x))))];
  const [before, after] = [time, time + (SQUEEZE.cells * cellWidth(model)) / Math.hypot(...mover.speeds)].map((when) =>
    withMoversAt(
      model,
      model.movers.map((each) => positionAt(model, each, when)),
    ),
  );
  const { of, touches } = regionsOf(before);
  const sizes = cellSizes(model.grid);
  const { fraction } = before.solids!;
  // A body that neither passes a side nor parts the fluid leaves its volume as it is.
  if (!isPiston && touches.length === regionsOf(model).touches.length) return;
  const [cells, net, swept] = range(3).map(() => new Float64Array(touches.length));
  fraction.forEach((share, cell) => {
    if (share === 0) return;
    const change = (after.solids!.fraction[cell] - share) * (sizes?.[cell] ?? 1);
    cells[of(cell)] += 1 / fraction.length;
    net[of(cell)] += change;
    swept[of(cell)] += Math.abs(change);
  });
  const isSqueezed = touches.some(
    (open, region) =>
      !Object.values(open).includes(true) &&
      cells[region] > SQUEEZE.region &&
      Math.abs(net[region]) > Math.max(SQUEEZE.least, SQUEEZE.net * swept[region]),
  );
  if (isSqueezed) throw refusal(atTime(time));
}

/** Follows the movers of a model, which is in the terms of its case, up to the `end`. Throws if one leaves the grid, and returns warnings. */
export function checkTravel(model: Model, end: number): string[] {
  const warnings = model.movers.flatMap((mover) => {
    const path = pathOf(model, mover, end);
    const leaving = describeLeaving(model, mover);
    const straying = describeStraying(model, mover);
    let stray: string | undefined;
    for (const { time, position } of path) {
      const box = boxAt(mover, position);
      const fault = leaving(box, time);
      if (fault) throw new InputError(fault);
      stray ??= straying(box);
    }
    checkSqueeze(model, mover, path);
    return [...(stray ? [stray] : []), ...contactWarnings(model, mover, path)];
  });
  const leak =
    'Tracers leak a little through the surface of a body that moves, so their totals in the fluid are not kept exactly.';
  return model.movers.length > 0 && model.tracers.length > 0 ? [...warnings, leak] : warnings;
}
