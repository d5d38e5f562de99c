import type { Mesh } from '../../mesh/mesh';

/** grad ψ across a face. */
export function gradientAt({ below, metric }: Mesh, psi: Float64Array, axis: number, face: number): number {
  return (psi[face] - psi[below[axis][face]]) / metric.gap(axis, face);
}

/** The same of a flow's ψ, with its lift. */
export function slopeAt(mesh: Mesh, psi: Float64Array, axis: number, face: number): number {
  return gradientAt(mesh, psi, axis, face) + gradientAt(mesh, mesh.lift, axis, face);
}
