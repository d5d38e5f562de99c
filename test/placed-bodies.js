import { resolveCase } from '../src/case/case';
import { outline } from '../src/case/problem';
import { placeBodies } from '../src/case/solids';
import { readBodyFiles } from '../src/io/body-files';
import { blobSource } from '../src/io/bytes';
import { cellSizes, cellVolume } from '../src/model/grid';

/** Lays a body `part`, whose file has these `contents`, in still fluid between walls. `keys` go into the case. */
export async function placePart(part, grid, contents, keys = {}) {
  const definition = resolveCase({
    mach: 0.1,
    gamma: 1.4,
    viscosity: 0.01,
    initial: { density: 1, velocity: (grid.cells ?? grid.lower).map(() => 0) },
    time: { end: 1 },
    ...keys,
    grid: { boundary: 'wall', ...grid },
    bodies: { part, ...keys.bodies },
  });
  const files = await readBodyFiles(definition, { open: (_, use) => use(blobSource(new Blob([contents]))) });
  const placed = placeBodies(definition, files);
  const model = outline(definition, { referenceDensity: 1, ...placed });
  return { ...placed, definition, model, volume: solidVolume(model) };
}

export function solidVolume({ grid, solids }) {
  return (
    cellVolume(grid) *
    solids.fraction.reduce((sum, fluid, cell) => sum + (1 - fluid) * (cellSizes(grid)?.[cell] ?? 1), 0)
  );
}

/** An OBJ file of a prism over these corners, from z = `bottom` to `top`. Its two ends are whole polygons. */
export function prismObj(corners, bottom, top) {
  const n = corners.length;
  const vertices = [bottom, top].flatMap((z) => corners.map(([x, y]) => `v ${x} ${y} ${z}`));
  const sides = corners.map((_, i) => [i, (i + 1) % n, n + ((i + 1) % n), n + i]);
  const faces = [corners.map((_, i) => n - 1 - i), corners.map((_, i) => n + i), ...sides];
  return [...vertices, ...faces.map((face) => `f ${face.map((corner) => corner + 1).join(' ')}`), ''].join('\n');
}
