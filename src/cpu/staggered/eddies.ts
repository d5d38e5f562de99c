import { sum } from 'd3-array';
import { apertureOf, meshOf, type Mesh } from '../../mesh/mesh';
import type { Model } from '../../model/model';
import { STAGGERED_CONSTANTS } from '../../scheme/staggered';
import type { Flow } from './flow';

/** The open share of a face between two cells. That of a side counts as 0, so no ghost is read. */
function passageOf({ codes, cellOf, below }: Mesh, { immersion }: Flow, axis: number, face: number): number {
  if (cellOf[face] < 0 || cellOf[below[axis][face]] < 0) return 0;
  return apertureOf(codes[axis][face]) * (immersion?.open[axis][face] ?? 1);
}

/** ∂u/∂x at a centre, for the velocity along `axis` and the direction `along`. It is one-sided beside a wall. */
function slopeIn(mesh: Mesh, flow: Flow, i: number, axis: number, along: number): number {
  const { below, above, metric } = mesh;
  const u = flow.velocity[axis];
  if (along === axis) return (u[above[axis][i]] - u[i]) / metric.width(axis, i);
  const centred = (cell: number): number => (u[cell] + u[above[axis][cell]]) / 2;
  const open = [i, above[along][i]].filter((face) => passageOf(mesh, flow, along, face) > 0);
  return (
    sum(open, (face) => (centred(face) - centred(below[along][face])) / metric.reach(along, face)) / (open.length || 1)
  );
}

/** In each cell, by Nicoud and Ducros's WALE. It vanishes in pure shear, and so at a wall and in a laminar layer. */
export function eddyViscosity(model: Model, flow: Flow): Float64Array {
  const mesh = meshOf(model);
  const axes = [0, 1, 2];
  const { length } = flow.velocity;
  const viscosity = new Float64Array(flow.enthalpy.length);
  for (const i of mesh.indexOf) {
    const g = axes.map((axis) =>
      axes.map((along) => (axis < length && along < length ? slopeIn(mesh, flow, i, axis, along) : 0)),
    );
    const square = axes.map((a) => axes.map((b) => sum(axes, (k) => g[a][k] * g[k][b])));
    const third = sum(axes, (k) => square[k][k]) / 3;
    const sizeOf = (tensor: number[][], less: number): number =>
      sum(axes, (a) => sum(axes, (b) => ((tensor[a][b] + tensor[b][a]) / 2 - (a === b ? less : 0)) ** 2));
    const strain = sizeOf(g, 0);
    const traceless = sizeOf(square, third);
    const widths = mesh.metric.widths(i).filter(Number.isFinite);
    const width = widths.reduce((product, own) => product * own ** (1 / widths.length), 1);
    viscosity[i] =
      (STAGGERED_CONSTANTS.WALE * width) ** 2 * (traceless && traceless ** 1.5 / (strain ** 2.5 + traceless ** 1.25));
  }
  return viscosity;
}

/** For each axis, what the stress of an eddy `viscosity` gives to a unit volume on each face in unit time. None of it crosses a wall. */
export function eddyForces(model: Model, flow: Flow, viscosity: Float64Array): Float64Array[] {
  const mesh = meshOf(model);
  const { velocity, density } = flow;
  const { below, above, metric } = mesh;
  const passage = (axis: number, face: number): number => passageOf(mesh, flow, axis, face);
  /** Between a face and the one below it `along` any axis, times the open share of the way. */
  const stressBelow = (axis: number, face: number, along: number): number => {
    const other = below[along][face];
    const lower = below[axis][face];
    const u = velocity[axis];
    const link = Math.min(passage(axis, face), passage(axis, other));
    const slope = (u[face] - u[other]) / metric.distance(axis, face, along);
    if (along === axis) return link * 2 * density[lower] * viscosity[lower] * slope;
    const dynamic = sum([face, lower, other, below[axis][other]], (i) => density[i] * viscosity[i]) / 4;
    const turning = (velocity[along][face] - velocity[along][lower]) / metric.reach(axis, face);
    return Math.min(link, passage(along, face), passage(along, lower)) * dynamic * (slope + turning);
  };
  return velocity.map((u, axis) =>
    u.map((_, face) => {
      const along = (direction: number): number =>
        (stressBelow(axis, above[direction][face], direction) - stressBelow(axis, face, direction)) /
        metric.boxWidth(axis, face, direction);
      return passage(axis, face) && sum(velocity, (_, direction) => along(direction)) / passage(axis, face);
    }),
  );
}
