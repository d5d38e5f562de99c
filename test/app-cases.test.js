import { existsSync } from 'node:fs';
import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { suggestionsAt } from '../src/app/cases/completion';
import { actsOnRun } from '../src/app/cases/constants';
import { drawnShape } from '../src/app/cases/drawing';
import { interpretFiles } from '../src/app/cases/dropped';
import { decodeLink, encodeLink } from '../src/app/cases/link';
import { rivalsOf } from '../src/app/cases/rivals';
import { firstCase, GALLERY, showcase } from '../src/app/cases/showcase';
import { withFiles } from '../src/app/engine/dropped-folder';
import { BUILT_IN_NAMES, builtInText } from '../src/case/built-in';
import { parseCase } from '../src/case/parse';
import { prepare } from '../src/simulation';
import { total, tunnel, volumeOf } from './open-cases';
import { pathOf } from './support';

test('the gallery has each built-in case once, with a picture, on a grid for any adapter, and with a rival', () => {
  const names = Object.values(GALLERY).flatMap(Object.keys);
  expect(names.toSorted()).toEqual(BUILT_IN_NAMES.toSorted());
  for (const name of names) {
    expect(existsSync(pathOf(`../src/app/thumbnails/${name}.webp`)), name).toBe(true);
    for (const adapter of [undefined, { software: false }])
      expect(rivalsOf(parseCase(showcase(name, adapter).text)).length, name).toBeGreaterThan(0);
  }
  expect(parseCase(firstCase({ software: false }).text).grid.cells).toEqual([512, 512]);
});

test('a link keeps how its case is looked at', () => {
  const shared = { text: 'mach: 1', quantity: 'tracer:dye', display: { arrows: '1', camera: '-30_20.5_1' } };
  expect(decodeLink(encodeLink(shared))).toEqual(shared);
});

test.each([
  ['mach: 1\n|', ['gamma', 'bodies'], ['mach', 'cells']],
  ['grid:\n  cells: [4]\n  |', ['boundary'], ['cells', 'gamma']],
  ['scheme: {tableau: |}', ['ars222', 'pr222'], ['central']],
  ['let: {size: 2}\nbodies:\n  post:\n    distance: 2*|', ['circle', 'sin', 'size'], ['distance']],
])('the editor completes %j from the schema', (marked, offered, withheld) => {
  const at = marked.indexOf('|');
  const labels = suggestionsAt(marked.replace('|', ''), at, at).map(({ label }) => label);
  expect(labels).toEqual(expect.arrayContaining(offered));
  expect(labels.filter((label) => withheld.includes(label))).toEqual([]);
});

test('a constant acts on a run if a side or a body needs it, even through another', () => {
  const bodies = { post: { distance: 'circle(1, 0.5, radius)' } };
  const definition = tunnel([8, 4], [2, 1], { let: { size: 0.4, radius: 'size/2', s: 1 }, bodies });
  expect(['size', 's'].map((name) => actsOnRun(parseCase(JSON.stringify(definition)), name))).toEqual([true, false]);
});

const TUNNEL = JSON.stringify(tunnel([211, 97], [2, 1]));

function solidArea({ problem: { grid, solids } }) {
  return total(solids.owner.map(Boolean)) * volumeOf(grid);
}

test.each([
  ['a tap', [[1, 0.5]], Math.PI * 0.15 ** 2],
  ['a bent line', [...range(50).map((i) => [0.5 + i / 100, 0.3]), [1, 0.3], [1, 0.7]], 0.9 * 0.1 + Math.PI * 0.05 ** 2],
  ['a loop', range(0, 6.2, 0.02).map((a) => [1 + 0.6 * Math.cos(a), 0.5 + 0.4 * Math.sin(a)]), Math.PI * 0.6 * 0.4],
])('%s becomes a body of its area', (_, points, area) => {
  const distance = drawnShape(parseCase(TUNNEL).grid, points, 0.1);
  expect(solidArea(prepare(parseCase(TUNNEL, { 'bodies.drawn': { distance } }))) / area).toBeCloseTo(1, 1);
});

describe('a dropped file', () => {
  const start = async (text, overrides, file) => prepare(...(await withFiles(parseCase(text, overrides), [file])));

  test('that is a part in millimetres is fitted into the tunnel', async () => {
    const corner = (axis, sign) => [500, 300, 70].with(axis, [500, 300, 70][axis] + 20 * sign).join(' ');
    const facets = range(8).map((i) => [0, 1, 2].map((axis) => `vertex ${corner(axis, (i >> axis) & 1 ? 1 : -1)}`));
    const text = facets.map((facet) => `facet normal 0 0 0\nouter loop\n${facet.join('\n')}\nendloop\nendfacet`);
    const file = new File([`solid\n${text.join('\n')}\nendsolid`], 'gem (2).stl');
    const { overrides } = await interpretFiles([file], TUNNEL);
    // The middle of an octahedron is a square, whose diagonal takes 0.4 of the height.
    expect(solidArea(await start(TUNNEL, overrides, file)) / (0.4 ** 2 / 2)).toBeCloseTo(1, 1);
  });

  test('that is a bed goes under water that it covers, and else gets a lake', async () => {
    const rows = range(4).map(() => '-3 -3 -3 -1 2 4');
    const bed = (corner) => `ncols 6\nnrows 4\nxllcorner ${corner}\nyllcorner 0\ncellsize 10\n${rows.join('\n')}`;
    const [far, near] = [new File([bed(5e5)], 'bay.asc'), new File([bed(0)], 'bay.asc')];
    expect(await interpretFiles([near], builtInText('seamount-wave'))).toEqual({ overrides: { bed: 'bay.asc' } });
    const { text } = await interpretFiles([far], builtInText('seamount-wave'));
    expect(solidArea(await start(text, {}, far)) / (40 * (60 - 35 - 10 / 3))).toBeCloseTo(1, 1);
  });

  test('is asked for by a case that names it', async () => {
    await expect(start(TUNNEL, { 'bodies.car.file': 'parts/car.stl' }, new File([], 'bus.stl'))).rejects.toThrow(
      /needs the file car.stl/,
    );
  });
});
