import { max, pairs, range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { blobSource } from '../src/io/bytes';
import { readOutlineTable, readSection } from '../src/io/outlines';
import { areaOf } from '../src/mesh/shapes/rings';
import { edges } from '../src/model/grid';
import { indicesOf } from '../src/model/layout';
import { placePart, prismObj } from './placed-bodies';

/** Half the thickness of NACA 0012, whose trailing edge is blunt. */
const half = (x) => 0.6 * (0.2969 * Math.sqrt(x) - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1015 * x ** 4);
const AREA = 0.08221;

/** Those of the old tables, which make 35 points. */
const STATIONS = [0, 1.25, 2.5, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90, 95, 100].map((x) => x / 100);

const surfaces = (height) => [1, -1].map((side) => STATIONS.map((x) => [x, side * Number(height(x).toFixed(5))]));
const round = ([upper, lower]) => [...upper.toReversed(), ...lower.slice(1)];
const [UPPER, LOWER] = surfaces(half);
const POINTS = round([UPPER, LOWER]);
const rows = (points, gap = '  ') => points.map((point) => `${point.join(gap)}\n`).join('');
const SELIG = `NACA 0012\n${rows(POINTS)}`;
const LEDNICER = `NACA 0012 AIRFOILS\n  18.  18.\n\n${rows(UPPER)}\n${rows(LOWER)}`;

const section = (text) => readSection(blobSource(new Blob([text])), 'wing.dat');
const table = (text) => readOutlineTable(blobSource(new Blob([text])), 'part.csv');
const refusal = (message) => ({ name: 'InputError', message: expect.stringMatching(message) });

const TUNNEL = { cells: [64, 32], lower: [-0.5, -0.5], upper: [1.5, 0.5] };

describe('a section', () => {
  test('of 35 points is a smooth curve, under a fifth as far from the true one as its polygon', async () => {
    const [ring] = (await section(SELIG)).rings;
    const exact = range(4001).map((i) => [(i / 4000) ** 2, half((i / 4000) ** 2)]);
    const errorAt = ([x, y]) => Math.min(...exact.map(([u, v]) => Math.hypot(x - u, Math.abs(y) - v)));
    const curved = ring.filter(([x], i) => x < 0.99 && i % 5 === 0);
    expect(max(curved, errorAt)).toBeLessThan(errorAt([0.0125 / 2, half(0.0125) / 2]) / 5);
    expect(max(ring, ([x]) => x)).toBe(1);
  });

  test.each([
    ['without a title', rows(POINTS)],
    ['with a number for a title', `0012\n${rows(POINTS)}`],
    [
      'from Windows, with tabs and comments',
      `\uFEFF# a\n${SELIG}# b\n`.replaceAll('\n', '\r\n').replaceAll('  ', '\t'),
    ],
    ['with Fortran exponents', rows(POINTS.map((point) => point.map((x) => x.toExponential(6).replace('e', 'D'))))],
    [
      'in fixed columns',
      rows(
        POINTS.map((point) => point.map((x) => x.toFixed(5).padStart(8))),
        '',
      ),
    ],
    ['with commas', rows(POINTS, ',')],
    ['with decimal commas', SELIG.replaceAll('.', ',')],
    ['the other way round', rows(POINTS.toReversed())],
    ['with each point twice', rows(POINTS.flatMap((point) => [point, point]))],
    ['closed by its first point', rows([...POINTS, POINTS[0]])],
    ['from the nose', rows([...UPPER, ...LOWER.toReversed()])],
    ['with the bounds of MSES, and a note', `NACA 0012\n-2 3 -2.5 3.5\n${rows(POINTS)}\nFrom report 824, page 71\n`],
    ["in Lednicer's order", LEDNICER],
    ['in that order, with headings and no counts', `upper\n${rows(UPPER)}lower\n${rows(LOWER)}`],
  ])('is the same %s', async (_, text) => {
    const [{ rings, chord }, plain] = [await section(text), await section(SELIG)];
    expect(Math.abs(areaOf(rings[0]))).toBeCloseTo(areaOf(plain.rings[0]), 12);
    expect([rings.length, chord.flat().map(Math.abs)]).toEqual([1, [0, 0, 1, 0]]);
  });

  test.each([
    ['its corners', '1 0\n0.5 0.05\n0 0\n0.5 -0.05\n'],
    ["its corners in Lednicer's order", '3. 3.\n0 0\n0.5 0.05\n1 0\n0 0\n0.5 -0.05\n1 0\n'],
    ['35 points', rows(round(surfaces((x) => 0.1 * Math.min(x, 1 - x))))],
  ])('that is a diamond stays sharp, given by %s', async (_, text) => {
    const [ring] = (await section(text)).rings;
    expect(max(ring, ([x, y]) => Math.abs(Math.abs(y) - 0.1 * Math.min(x, 1 - x)))).toBeLessThan(1e-12);
  });

  test('is placed with its chord, as naca() is', async () => {
    const file = await placePart({ file: 'wing.dat', scale: 0.8, rotate: -30, translate: [0.1, 0.2] }, TUNNEL, SELIG);
    const formula = await placePart({ distance: 'naca(0012, 0.1, max(0, 0.2), 0.8, 30)' }, TUNNEL);
    const chord = [0.1, 0.2, 0.1 + 0.4 * Math.sqrt(3), -0.2].map((x) => expect.closeTo(x, 12));
    expect([file.chords[0].flat(), formula.chords[0].flat(), file.warnings]).toEqual([chord, chord, []]);
    expect(file.volume / (0.64 * AREA)).toBeCloseTo(1, 1);
    expect((await placePart({ distance: 'naca(12, 0, 0, 1) - (0.1)' }, TUNNEL)).chords).toEqual([undefined]);
  });

  test('from 0 to 100 is in percent, unless its scale makes it fit', async () => {
    const percent = rows(POINTS.map((point) => point.map((x) => 100 * x)));
    const [bare, scaled] = await Promise.all(
      [1, 0.01].map((scale) => placePart({ file: 'wing.dat', scale }, TUNNEL, percent)),
    );
    expect([bare.warnings, scaled.warnings]).toEqual([[expect.stringContaining('percent')], []]);
    expect(bare.volume).toBeCloseTo(scaled.volume, 8);
  });

  test('is drawn out along z', async () => {
    const grid = { cells: [64, 32, 3], lower: [-0.5, -0.5, 1], upper: [1.5, 0.5, 3] };
    const [flat, deep] = await Promise.all([TUNNEL, grid].map((each) => placePart({ file: 'wing.dat' }, each, SELIG)));
    expect([...deep.solids.owner]).toEqual([0, 1, 2].flatMap(() => [...flat.solids.owner]));
    expect(deep.volume / flat.volume).toBeCloseTo(2, 1);
    expect(deep.chords[0][1]).toEqual([1, 0, 2]);
  });

  test.each([
    [/open outline: it starts at \(0, 0\) and ends at \(1, 0.00126\)/, {}, rows(UPPER)],
    [/open outline/, {}, rows(POINTS.slice(0, -6))],
    [/crosses itself/, {}, rows(POINTS.map(([x, y]) => [x, y * (x - 0.5)]))],
    [/crosses itself/, {}, rows(POINTS.with(5, POINTS[28]).with(28, POINTS[5]))],
    [/have 18 and 18 points, but it has 18/, {}, `wing\n18. 18.\n${rows(UPPER)}`],
    [/line 4: the y "abc" is not a number/, {}, SELIG.replace(rows([POINTS[2]]), '0.9 abc\n')],
    [/has no points/, {}, '<html>'],
    [/wrong units: wing.dat is 1000 long/, {}, rows(POINTS.map((point) => point.map((x) => 1000 * x)))],
    [/wrong units.*smaller than a cell/, { scale: 0.001 }, SELIG],
    [/outside the domain.*x from 5 to 6/, { translate: [5, 0] }, SELIG],
    [/turns only about z/, { rotate: [10, 0, 0] }, SELIG],
  ])('is refused: %s', (message, keys, text) =>
    expect(placePart({ file: 'wing.dat', ...keys }, TUNNEL, text)).rejects.toMatchObject(refusal(message)),
  );

  test('that a side cuts off is warned of', async () =>
    expect((await placePart({ file: 'wing.dat', translate: [0.8, 0] }, TUNNEL, SELIG)).warnings).toEqual([
      expect.stringContaining('tail of the body part lies outside the domain'),
    ]));
});

/** A concave hexagon of area 0.27. */
const ELL = [0.1, 0.1, 0.7, 0.1, 0.7, 0.4, 0.4, 0.4, 0.4, 0.7, 0.1, 0.7].flatMap((x, i, all) =>
  i % 2 ? [] : [[x, all[i + 1]]],
);

describe('a table of an outline', () => {
  test.each([
    rows(ELL, ','),
    `\uFEFFx;y\r\n${rows(ELL, ';').replaceAll('.', ',')}`,
    `A bracket\n\nY (m),X (m)\n${rows(
      ELL.map((point) => point.toReversed()),
      ',',
    )}`,
    `,x,y\n${rows(
      ELL.map((point, i) => [i, ...point]),
      ',',
    )}`,
    rows(
      ELL.map(([x, y], i) => [i + 1, x, 0, y]),
      '\t',
    ),
    `Name,L\nChord(mm),100\n\nX(mm),Y(mm)\n${rows(ELL, ',')},\nCamber line,\nX(mm),Y(mm)\n0,0\n1,0\n`,
  ])('gives its corners (%#)', async (text) => expect(await table(text)).toEqual({ rings: [ELL], isSection: false }));

  test('has a chord if it looks like a section', async () =>
    expect((await table(rows(POINTS, ','))).chord.flat()).toEqual([0, 0, 1, 0]));

  test('may go on with a hole', async () => {
    const text = rows([...ELL, ELL[0], [0.2, 0.2], [0.3, 0.2], [0.3, 0.3], [0.2, 0.3]], ',');
    expect((await placePart({ file: 'part.csv' }, { cells: [20, 20] }, text)).volume).toBeCloseTo(0.26, 5);
  });

  test.each([
    [/crosses itself, or touches itself, at \(0.5, 0.5\)/, '0,0\n1,1\n1,0\n0,1\n'],
    [
      /open outline/,
      rows(
        range(30).map((i) => [Math.cos(i / 6), Math.sin(i / 6)]),
        ',',
      ),
    ],
    [/part the columns by semicolons/, rows(ELL, ',').replaceAll('.', ',')],
    [/fewer than three/, 'x,y\n0,0\n1,1\n'],
  ])('is refused: %s', (message, text) => expect(table(text)).rejects.toMatchObject(refusal(message)));
});

describe('an OBJ file', () => {
  // A fan from the first corner would cover the notch.
  const PRISM = prismObj([...ELL.slice(2), ...ELL.slice(0, 2)], 0.2, 0.8);
  const place = (text, keys) => placePart({ file: 'part.obj', ...keys }, { cells: [11, 13, 9] }, text);
  const backwards = (text) => text.replace(/^f.*/gm, (face) => face.replace(/\d+/g, (number) => number - 13));

  test.each([
    ['with concave faces', PRISM],
    ['with normals and textures', `mtllib a.mtl\nvt 0 0\nvn 0 0 1\n${PRISM.replace(/(?<=^f.* \d+)\b/gm, '/1/1')}`],
    ['from Windows, with lines that go on', `\uFEFF${PRISM.replaceAll('f ', 'f \\\n').replaceAll('\n', '\r\n')}`],
    [
      'of two objects, counted backwards',
      [0.2, 0.4].map((z) => `o part\n${backwards(prismObj(ELL, z, z + 0.4))}`).join(''),
    ],
  ])('gives its body: %s', async (_, text) => {
    const { volume, warnings, solids } = await place(text);
    const distance = 'min(box(0.1, 0.1, 0.2, 0.7, 0.4, 0.8), box(0.1, 0.1, 0.2, 0.4, 0.7, 0.8))';
    const drawn = await placePart({ distance }, { cells: [11, 13, 9] });
    expect([volume, warnings]).toEqual([expect.closeTo(drawn.volume, 5), []]);
    expect(solids.owner).toEqual(drawn.solids.owner);
  });

  test.each([
    [/open surface/, PRISM.replace(/f.*\n$/, '')],
    [/line 21: a face names a vertex/, `${PRISM}f 1 2 13`],
    [/line 1: a vertex needs three numbers/, `v 1 2\n${PRISM}`],
    [/has no faces/, 'v 0 0 0'],
    [/wrong units/, PRISM, { scale: 1000 }],
  ])('is refused: %s', (message, text, keys) => expect(place(text, keys)).rejects.toMatchObject(refusal(message)));
});

describe('on a stretched grid', () => {
  const focus = { lower: [-0.5, -0.5], upper: [0.5, 0.5], spacing: 0.1, growth: 1.3 };
  const GRID = { lower: [-3, -2], upper: [6, 4], focus };
  const WEDGE = [-0.03, 0.02, 7, -1.5, 7, 2.5];
  const corners = range(3).map((i) => WEDGE.slice(2 * i, 2 * i + 2));

  test.each([
    ['a distance', { distance: `polygon(${WEDGE})` }],
    ['an outline', { file: 'part.csv' }, rows(corners, ',')],
    ['a surface', { file: 'part.obj' }, prismObj(corners, -1, 1)],
  ])('%s has straight sides where the cells grow', async (_, part, text) => {
    const { solids, model, warnings } = await placePart(part, GRID, text);
    const [xs, ys] = [0, 1].map((axis) => edges(model.grid, axis));
    const { indexOf } = indicesOf(solids.layout);
    for (const column of range(xs.length - 1).filter((i) => xs[i] > 0.5)) {
      const shut = sum(
        pairs(ys),
        ([from, to], row) => (to - from) * (1 - solids.apertures[0][indexOf[column + row * (xs.length - 1)]]),
      );
      expect(shut).toBeCloseTo((4 * (xs[column] + 0.03)) / 7.03, 2);
    }
    expect(warnings).toEqual([]);
  });

  test.each([
    ['circle(0, 0, 0.45)', []],
    ['circle(3, 0, 0.8)', [expect.stringContaining('wholly outside grid.focus')]],
    ['box(0.2, -0.2, 2, 0.2)', [expect.stringContaining('mostly outside grid.focus')]],
  ])('%s is warned of if it is outside the focus', async (distance, warnings) =>
    expect((await placePart({ distance }, GRID)).warnings).toEqual(warnings),
  );
});
