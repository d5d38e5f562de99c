/** Arithmetic on single vectors, which have one entry an axis. */

export const scaled = (a: number[], factor: number): number[] => a.map((part) => part * factor);
export const plus = (a: number[], b: number[]): number[] => a.map((part, axis) => part + b[axis]);
export const minus = (a: number[], b: number[]): number[] => a.map((part, axis) => part - b[axis]);
export const inner = (a: number[], b: number[]): number => a.reduce((sum, part, axis) => sum + part * b[axis], 0);
export const norm = (a: number[]): number => Math.hypot(...a);
export const unit = (a: number[]): number[] => a.map((part) => part / norm(a));

/** In 2D it has the one entry about z, and in 1D none. */
export function cross(a: number[], b: number[]): number[] {
  const about = (first: number, second: number): number => a[first] * b[second] - a[second] * b[first];
  return a.length === 3 ? [about(1, 2), about(2, 0), about(0, 1)] : a.length === 2 ? [about(0, 1)] : [];
}
