import { existsSync, readFileSync } from 'node:fs';
import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { suggestionsAt } from '../src/app/cases/completion';
import { actsOnRun } from '../src/app/cases/constants';
import { drawnShape } from '../src/app/cases/drawing';
import { editCaseText } from '../src/app/cases/case-text';
import { interpretFiles } from '../src/app/cases/dropped';
import { withBodyMoved } from '../src/app/cases/edits';
import { filesNamedBy } from '../src/app/cases/named-files';
import { decodeLink, encodeLink } from '../src/app/cases/link';
import { rivalsOf } from '../src/app/cases/rivals';
import { firstCase, GALLERY, showcase } from '../src/app/cases/showcase';
import { withFiles } from '../src/app/engine/dropped-folder';
import { Journal } from '../src/app/page/journal';
import { BUILT_IN_NAMES, builtInText } from '../src/case/built-in';
import { documentIn, parseCase } from '../src/case/parse';
import { cpuBackend } from '../src/cpu/backend';
import { scaleOf } from '../src/render/panels';
import { prepare } from '../src/simulation';
import { octahedron } from './app-files';
import { total, tunnel, volumeOf } from './open-cases';
import { pathOf, relativeError, solve } from './support';

test('the gallery has each built-in case once, with a picture, on a grid for any adapter, and with a rival', () => {
  const names = Object.values(GALLERY).flatMap(Object.keys);
  expect(names.toSorted()).toEqual([...BUILT_IN_NAMES, 'cove-creek'].toSorted());
  expect(names.slice(0, 4)).toEqual(['flapping-foil', 'cylinder-on-springs', 'cove-creek', 'wave-on-a-beach']);
  for (const name of names) {
    expect(existsSync(pathOf(`../src/app/thumbnails/${name}.webp`)), name).toBe(true);
    expect(parseCase(showcase(name).text).units, name).toMatch(/^[A-Z].*\.$/);
    for (const adapter of [undefined, { software: false }])
      expect(rivalsOf(parseCase(showcase(name, adapter).text)).length, name).toBeGreaterThan(0);
  }
  expect(parseCase(firstCase({ software: false }).text).grid.cells).toEqual([512, 512]);
});

test.each([
  ['dam-break', { 'grid.cells': [60] }],
  ['circular-dam-break', { 'grid.cells': [24, 24], 'time.end': 1 }],
])('the gallery has %s as water, with the solution of the built-in gas', async (name, small) => {
  const [water, gas] = await Promise.all(
    [showcase(name).text, builtInText(name)].map((text) => solve(parseCase(text, small), cpuBackend())),
  );
  expect(relativeError(water.fields.depth, gas.fields.density)).toBeLessThan(1e-6);
});

test('the colours of a wake change no faster than its vorticity', () => {
  const highest = range(60).map((strong) => {
    const samples = range(400).map((i) => (i % 2 ? 1 : -1) * Math.exp(-i / (1 + strong)));
    return scaleOf({ solids: {}, bodies: ['post'] }, 'vorticity', { range: { lowest: -1, highest: 1 }, samples })
      .highest;
  });
  expect([highest[0], highest.at(-1) > 0.6]).toEqual([0.25, true]);
  expect(Math.max(...highest.slice(1).map((each, i) => each / highest[i]))).toBeLessThan(1.15);
});

test('a body that is erased takes its curves along, so that one of its name has none', () => {
  const withBodies = (...names) => ({ mach: 0, bodies: Object.fromEntries(names.map((name) => [name, {}])) });
  const journal = new Journal(withBodies('kept', 'drawn'));
  const loads = { kept: [1, 0], drawn: [2, 0] };
  journal.add({ progress: { time: 1 }, forces: loads, coefficients: loads, probes: {}, pressures: { body: 'drawn' } });
  const later = journal.goingOn(withBodies('kept')).goingOn(withBodies('kept', 'drawn'));
  const [{ forces, coefficients }, kept] = [later.points[0].sample, { kept: [1, 0] }];
  expect([forces, coefficients, later.pressures]).toEqual([kept, kept, undefined]);
  expect(journal.points[0].sample.forces).toEqual(loads);
});

test('a body that is moved keeps a place that is a formula', () => {
  const text = 'let: { gap: 2 }\nbodies: { post: { translate: [gap/2, 1] } }';
  const moved = editCaseText(text, withBodyMoved('post', [0.25, -0.5])(documentIn(text, {})));
  expect(documentIn(moved, {}).bodies.post.translate).toEqual(['0.25 + (gap/2)', 0.5]);
});

test('a link names the files that it needs, but not those that come with the app', () => {
  const text = 'title: Of a.stl\nbed: maps/bay.nc#z\nbodies: { a: { file: my car.stl } }\nmanning: 2.e-2*x/1.5';
  expect([filesNamedBy(text), filesNamedBy(showcase('cove-creek').text)]).toEqual([['bay.nc', 'my car.stl'], []]);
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

test('so does one behind the viscosity or the angle of a body, but none that shapes the grid', () => {
  const document = { viscosity: '1/re', bodies: { a: { rotate: '-angle*n' } }, grid: { cells: ['n'] } };
  expect(['re', 'angle', 'n'].map((name) => actsOnRun(document, name))).toEqual([true, true, false]);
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
    const file = new File([octahedron()], 'gem (2).stl');
    const { overrides } = await interpretFiles([file], TUNNEL);
    // The middle of an octahedron is a square, whose diagonal takes 0.4 of the height.
    expect(solidArea(await start(TUNNEL, overrides, file)) / (0.4 ** 2 / 2)).toBeCloseTo(1, 1);
  });

  test('that is a second shape gets a tunnel of its own, at any size and place', async () => {
    const [first, second] = [
      new File([octahedron()], 'gem.stl'),
      new File([octahedron(1e-3, [-4, 0, 9])], 'grain.stl'),
    ];
    const taken = editCaseText(TUNNEL, (await interpretFiles([first], TUNNEL)).overrides);
    const { text } = await interpretFiles([second], taken, [first, second]);
    const { problem, references } = await start(text, { 'let.angleOfAttack': 25 }, second);
    expect([problem.bodies, problem.grid.cells.length, Boolean(problem.grid.focus)]).toEqual([['grain'], 3, true]);
    expect(references[0].point).toEqual([0, 0, 0].map((place) => expect.closeTo(place, 1)));
    await expect(interpretFiles([first, new File([octahedron(15)], 'core.stl')], taken)).rejects.toThrow(
      /one at a time/,
    );
  });

  test('that is a section meets the stream at the angle and the numbers of its sliders', async () => {
    const file = new File([readFileSync(pathOf('../examples/wing/naca2412.dat'))], 'wing.dat');
    const { text } = await interpretFiles([file], builtInText('gresho'));
    const { references, definition } = await start(
      text,
      { let: { angleOfAttack: 20, reynolds: 400, machNumber: 0.5 } },
      file,
    );
    const [{ point, length, stream }] = references;
    expect([length, (stream.speed * length) / definition.viscosity, stream.mach]).toEqual([
      1,
      400,
      expect.closeTo(0.5, 9),
    ]);
    // The quarter chord lies a quarter ahead of the middle, about which it turns, and so rises with the nose.
    expect(point[1]).toBeCloseTo(0.25 * Math.sin((20 * Math.PI) / 180) - 0.018, 2);
  });

  test('that is terrain gets a case of its own, with a sea only if it goes below 0, and takes its .prj', async () => {
    const grid = (row) => `ncols 6\nnrows 4\nxllcorner 5e5\nyllcorner 4e6\ncellsize 10\n${`${row}\n`.repeat(4)}`;
    const [bay, hill] = [new File([grid('-3 -3 -3 -1 2 4')], 'bay.asc'), new File([grid('9 9 8 8 7 6')], 'hill.asc')];
    const coast = await interpretFiles([bay], builtInText('seamount-wave'));
    const prj = new File(['PROJCS["WGS 84 / UTM zone 16N",AUTHORITY["EPSG","32616"]]'], 'hill.prj');
    const inland = await interpretFiles([prj, hill], coast.text, [bay, prj, hill]);
    expect([coast, inland].map(({ text }) => [parseCase(text).title, parseCase(text).initial.depth])).toEqual([
      ['Flood over bay.asc', undefined],
      ['Flood over hill.asc', 0],
    ]);
    const { problem } = prepare(...(await withFiles(parseCase(inland.text), [prj, hill])));
    expect(problem.water.crs.epsg).toBe(32616);
  });

  test.each([
    ['car.jpg', '\xff\xd8', /car.jpg is a kind of picture .* Save it as PNG/],
    ['hill.prj', 'PROJCS[]', /hill.prj belongs beside a terrain file/],
    ['notes.txt', 'Buy milk', /notes.txt is no kind of file that allmach reads/],
    ['flow.csv', 'time,flow\n0,1\n5,3\n9,2\n12,0\n', /No open case names the table flow.csv/],
  ])('that is %s gets a message of its own', (name, bytes, message) =>
    expect(interpretFiles([new File([bytes], name)], TUNNEL)).rejects.toThrow(message),
  );

  test('that its case does not name is not passed over in silence', async () => {
    const { note } = await interpretFiles([new File([TUNNEL], 'mine.yaml'), new File([octahedron()], 'gem.stl')]);
    expect(note).toMatch(/does not name gem.stl/);
  });

  test('is asked for by a case that names it', async () => {
    await expect(start(TUNNEL, { 'bodies.car.file': 'parts/car.stl' }, new File([], 'bus.stl'))).rejects.toThrow(
      /needs the file car.stl/,
    );
  });
});
