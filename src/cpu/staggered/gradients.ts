import type { Mesh } from '../../mesh/mesh';

/** grad ψ across a face. A side is half a cell from the centre beside it. */
export function gradientAt(
  { cellOf, below }: Mesh,
  psi: Float64Array,
  axis: number,
  face: number,
  width: number,
): number {
  const lower = below[axis][face];
  return ((cellOf[face] < 0 || cellOf[lower] < 0 ? 2 : 1) * (psi[face] - psi[lower])) / width;
}

/** The same of a flow's ψ, with its lift. */
export function slopeAt(mesh: Mesh, psi: Float64Array, axis: number, face: number, width: number): number {
  return gradientAt(mesh, psi, axis, face, width) + gradientAt(mesh, mesh.lift, axis, face, width);
}
