/** Triangles that lie close together, with nine coordinates each. Corners may coincide, which leaves a line or a point. */
export type Patch = Float64Array;

/** A box round some patches: round one, or round two smaller boxes. */
interface Branch {
  lower: Float64Array;
  upper: Float64Array;
  patch: Patch | undefined;
  halves: Branch[];
}

const AXES = Float64Array.of(0, 1, 2);

function leafOf(patch: Patch): Branch {
  const [lower, upper] = [Math.min, Math.max].map((pick) =>
    AXES.map((axis) => pick(...patch.filter((_, i) => i % 3 === axis))),
  );
  return { lower, upper, patch, halves: [] };
}

function treeOf(leaves: Branch[]): Branch {
  if (leaves.length === 1) return leaves[0];
  const lower = AXES.map((axis) => leaves.reduce((least, leaf) => Math.min(least, leaf.lower[axis]), Infinity));
  const upper = AXES.map((axis) => leaves.reduce((most, leaf) => Math.max(most, leaf.upper[axis]), -Infinity));
  const longest = AXES.reduce((best, axis) => (upper[axis] - lower[axis] > upper[best] - lower[best] ? axis : best));
  leaves.sort((a, b) => a.lower[longest] - b.lower[longest]);
  const half = leaves.length >> 1;
  return { lower, upper, patch: undefined, halves: [treeOf(leaves.slice(0, half)), treeOf(leaves.slice(half))] };
}

function squareToBox({ lower, upper }: Branch, point: Float64Array): number {
  let square = 0;
  for (let axis = 0; axis < 3; axis++) {
    const gap = point[axis] < lower[axis] ? lower[axis] - point[axis] : point[axis] - upper[axis];
    if (gap > 0) square += gap * gap;
  }
  return square;
}

/** To the triangle whose coordinates begin `at`. It is to its plane if the point is within all three edges, and else to the nearest of them. */
function squareToTriangle(patch: Patch, at: number, point: Float64Array): number {
  const ux = patch[at + 3] - patch[at];
  const uy = patch[at + 4] - patch[at + 1];
  const uz = patch[at + 5] - patch[at + 2];
  const vx = patch[at + 6] - patch[at];
  const vy = patch[at + 7] - patch[at + 1];
  const vz = patch[at + 8] - patch[at + 2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  let toEdges = Infinity;
  let height = 0;
  for (let from = at; from < at + 9; from += 3) {
    const to = from === at + 6 ? at : from + 3;
    const ex = patch[to] - patch[from];
    const ey = patch[to + 1] - patch[from + 1];
    const ez = patch[to + 2] - patch[from + 2];
    const x = point[0] - patch[from];
    const y = point[1] - patch[from + 1];
    const z = point[2] - patch[from + 2];
    height = x * nx + y * ny + z * nz;
    // Rounding gives a sliver any normal.
    if (nx * (ey * z - ez * y) + ny * (ez * x - ex * z) + nz * (ex * y - ey * x) > 1e-12) continue;
    const share = Math.min(1, Math.max(0, (x * ex + y * ey + z * ez) / (ex * ex + ey * ey + ez * ez) || 0));
    toEdges = Math.min(toEdges, (x - share * ex) ** 2 + (y - share * ey) ** 2 + (z - share * ez) ** 2);
  }
  return toEdges < Infinity ? toEdges : (height * height) / (nx * nx + ny * ny + nz * nz);
}

/** The least of `best` and the squares of the distances to the triangles of a branch. */
function search({ patch, halves }: Branch, point: Float64Array, best: number): number {
  if (patch) {
    for (let at = 0; at < patch.length; at += 9) best = Math.min(best, squareToTriangle(patch, at, point));
    return best;
  }
  const first = squareToBox(halves[0], point);
  const second = squareToBox(halves[1], point);
  const nearer = Number(second < first);
  if (Math.min(first, second) < best) best = search(halves[nearer], point, best);
  return Math.max(first, second) < best ? search(halves[1 - nearer], point, best) : best;
}

/** The distance from a point to the nearest of some patches, which are about 1 wide; or `most`, if that is less. */
export function distanceToPatches(patches: Patch[]): (point: Float64Array, most: number) => number {
  if (patches.length === 0) return (_, most) => most;
  const tree = treeOf(patches.map(leafOf));
  return (point, most) => Math.sqrt(search(tree, point, most ** 2));
}
