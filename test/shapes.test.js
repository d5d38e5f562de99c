import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCanvas } from '@napi-rs/canvas';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { resolveCase } from '../src/case/case';
import { placeBodies } from '../src/case/solids';
import { folderOnDisk } from '../src/runtime/disk';
import { readBodyFiles } from '../src/io/body-files';
import { octahedron } from './app-files';
import { total, tunnel } from './open-cases';
import { joined, largest, SEED, useFolder } from './support';

const folder = useFolder();

/** Lays one body on a grid over the unit square or cube. `contents` are those of its file. */
async function place(body, cells, contents, grid = {}) {
  if (contents) writeFileSync(join(folder, body.file), contents);
  const definition = resolveCase(
    tunnel(cells, 1, { bodies: { part: body }, grid: { cells, boundary: 'wall', ...grid } }),
  );
  const { solids, warnings } = placeBodies(definition, await readBodyFiles(definition, folderOnDisk(folder)));
  return { ...solids, warnings, share: 1 - total(solids.fraction) / solids.fraction.length };
}

function expectSameBody(actual, expected, apertureError = 2e-4) {
  expect(expected.share).toBeGreaterThan(0);
  expect([actual.owner, actual.warnings]).toEqual([expected.owner, []]);
  const [ours, theirs] = [actual, expected].map(({ apertures }) => joined(apertures));
  expect(largest(ours.map((aperture, face) => aperture - theirs[face]))).toBeLessThan(apertureError);
}

/** On a grid of ten cells, a place among its lines and its centres, or one that is neither. */
const roundPlace = (first, last) =>
  fc
    .tuple(fc.integer({ min: 20 * first, max: 20 * last }), fc.constantFrom(0, 0, 0.34))
    .map(([whole, part]) => (whole + part) / 20);

const roundPlaces = (count, first, last) => fc.array(roundPlace(first, last), { minLength: count, maxLength: count });

const forAny = (...parts) => fc.assert(fc.asyncProperty(...parts), { seed: SEED, numRuns: 25 });

describe('a distance', () => {
  test.each([
    ['circle(0.5, 0.5, 0.3)', Math.PI * 0.09],
    ['box(0.8, 0.2, 0.1, 0.5)', 0.21],
    ['polygon(0.1, 0.1, 0.9, 0.1, 0.9, 0.9, 0.5, 0.3)', 0.24],
    ['max(circle(0.5, 0.5, 0.4), -circle(0.5, 0.5, 0.2))', Math.PI * 0.12],
    // The integral of the four-digit thickness is 0.6809 t c².
    ['naca(2415, 0.1, 0.6, 0.8, 10)', 0.6809 * 0.15 * 0.64],
  ])('%s has its area', async (distance, area) => {
    expect((await place({ distance }, [301, 299])).share / area).toBeCloseTo(1, 2);
  });

  test('a wing at a positive angle has its tail below its nose', async () => {
    const { owner } = await place({ distance: 'naca(0012, 0.1, 0.5, 0.8, 30)' }, [50, 50]);
    expect([owner[50 * 14 + 23], owner[50 * 35 + 23]]).toEqual([1, 0]);
  });

  test.each([
    ['circle(0.5, 0, 0.2)', true],
    ['circle(0.5, 0.85, 0.2)', true],
    ['min(circle(0.5, 0, 0.2), circle(0.5, 1, 0.2))', false],
    ['box(0.3, 0, 0.6, 0.4)', false],
    ['y - 0.2', false],
    ['0.9 - x + 0.05*sin(2*pi*y)', false],
  ])('%s is cut by a periodic side: %s', async (distance, isCut) => {
    const { warnings } = await place({ distance }, [20, 20], undefined, { boundary: 'periodic' });
    expect(warnings).toEqual(isCut ? [expect.stringMatching(/part crosses a periodic side.* end of y/)] : []);
  });

  test('is scaled, turned and moved, in that order', async () => {
    const posed = { distance: 'box(0, 0, 2, 1)', scale: 0.21, rotate: 90, translate: [0.6, 0.3] };
    expectSameBody(await place(posed, [17, 19]), await place({ distance: 'box(0.39, 0.3, 0.6, 0.72)' }, [17, 19]));
  });
});

describe('an STL file', () => {
  /** The twelve triangles of a box, facing outwards. */
  const boxOf = (from, to) =>
    [0, 1, 2].flatMap((axis) =>
      [0, 1].flatMap((upper) => {
        const corner = (a, b) => [0, 1, 2].map((i) => ([upper, a, b][(i - axis + 3) % 3] ? to[i] : from[i]));
        const quad = [corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)];
        if (!upper) quad.reverse();
        return [quad.slice(0, 3), [quad[0], quad[2], quad[3]]];
      }),
    );
  const ascii = (triangles) => {
    const vertex = (corner) => `      vertex ${corner.map((value) => value.toExponential(12)).join(' ')}\n`;
    const facet = (corners) =>
      `  facet normal 0 0 0\n    outer loop\n${corners.map(vertex).join('')}    endloop\n  endfacet\n`;
    return `solid part\n${triangles.map(facet).join('')}endsolid part\n`;
  };
  function binary(triangles, header = '', count = triangles.length) {
    const bytes = Buffer.alloc(84 + 50 * triangles.length);
    bytes.write(header.padEnd(80));
    bytes.writeUInt32LE(count, 80);
    triangles.forEach((corners, i) =>
      corners.flat().forEach((value, k) => bytes.writeFloatLE(value, 96 + 50 * i + 4 * k)),
    );
    return bytes;
  }

  const [CELLS, BLOCK] = [[10, 11, 12], boxOf([0.22, 0.3, 0.1], [0.7, 0.61, 0.8])];
  const block = () => place({ distance: 'box(0.22, 0.3, 0.1, 0.7, 0.61, 0.8)' }, CELLS);
  const file = 'Part.STL';

  test.each([
    ['binary', binary(BLOCK)],
    ['binary, with a header that begins as text does', binary(BLOCK, 'solid exported part')],
    ['binary, with no count', binary(BLOCK, '', 0)],
    ['text', ascii(BLOCK)],
    ['text from Windows, in capitals', `\uFEFF${ascii(BLOCK).toUpperCase().replaceAll('\n', '\r\n')}`],
    ['text in UTF-16', Buffer.from(`\uFEFF${ascii(BLOCK)}`, 'utf16le')],
    ['text in UTF-16, big end first and with no mark', Buffer.from(ascii(BLOCK), 'utf16le').swap16()],
    ['text that ends with Ctrl-Z', `${ascii(BLOCK)}\x1a`],
    ['text with decimal commas', ascii(BLOCK).replaceAll('.', ',')],
    ['turned inside out', ascii(BLOCK.map((corners) => corners.toReversed()))],
    ['with some triangles turned', ascii(BLOCK.map((corners, i) => (i % 5 ? corners : corners.toReversed())))],
    ['with a triangle of no area', ascii([...BLOCK, [BLOCK[0][0], BLOCK[0][0], BLOCK[0][1]]])],
    [
      'two solids that overlap',
      ascii(boxOf([0.22, 0.3, 0.1], [0.5, 0.61, 0.8])) + ascii(boxOf([0.4, 0.3, 0.1], [0.7, 0.61, 0.8])),
    ],
  ])('gives its block: %s', async (_, contents) =>
    expectSameBody(await place({ file }, CELLS, contents), await block()),
  );

  test('with faces on grid lines or on centres gives its block, with every edge', () =>
    forAny(roundPlaces(3, 0.1, 0.4), roundPlaces(3, 0.6, 0.9), async (from, to) =>
      expectSameBody(
        await place({ file }, [10, 10, 10], binary(boxOf(from, to))),
        await place({ distance: `box(${from}, ${to})` }, [10, 10, 10]),
      ),
    ));

  test('with slanted faces through corners or centres gives its body', () =>
    forAny(roundPlaces(3, 0.45, 0.55), roundPlace(0.2, 0.35), async ([x, y, z], radius) =>
      expectSameBody(
        await place({ file }, [10, 10, 10], octahedron(radius, [x, y, z])),
        await place({ distance: `abs(x - ${x}) + abs(y - ${y}) + abs(z - ${z}) - ${radius}` }, [10, 10, 10]),
      ),
    ));

  test('with a step at its middle is cut through one of its two parts', async () => {
    const steps = [...boxOf([0.1, 0.1, 0], [0.9, 0.9, 1]), ...boxOf([0.3, 0.3, 1], [0.7, 0.7, 2])];
    expectSameBody(
      await place({ file }, [10, 10], ascii(steps)),
      await place({ distance: 'box(0.1, 0.1, 0.9, 0.9)' }, [10, 10]),
    );
  });

  test('in millimetres is scaled, and a 2D grid cuts through its middle', async () => {
    const body = { file, scale: 1e-3, translate: [0.22, 0.3] };
    const placed = await place(body, [10, 11], binary(boxOf([0, 0, 40], [480, 310, 45])));
    expectSameBody(placed, await place({ distance: 'box(0.22, 0.3, 0.7, 0.61)' }, [10, 11]));
  });

  describe('in map coordinates', () => {
    const [lower, upper] = [
      [500_000, 5_600_000],
      [500_001, 5_600_001],
    ];
    const pier = boxOf([500_000.22, 5_600_000.3, 0], [500_000.7, 5_600_000.61, 1]);

    test('keeps its digits as text', async () =>
      expectSameBody(
        await place({ file }, [10, 11], ascii(pier), { lower, upper }),
        await place({ distance: 'box(0.22, 0.3, 0.7, 0.61)' }, [10, 11]),
      ));

    test('is warned of as binary, which has too few', async () =>
      expect((await place({ file }, [10, 11], binary(pier), { lower, upper })).warnings).toEqual([
        expect.stringMatching(/multiple of 0.5, too coarse/),
      ]));

    test('is found by the message that it misses the grid', async () =>
      expect((await place({ file }, [10, 11], ascii(pier))).warnings).toEqual([
        expect.stringContaining('y from 5600000.3 to 5600000.61'),
      ]));
  });

  test('with a hole is warned of, and still filled', async () => {
    const [{ owner, share, warnings }, whole] = [await place({ file }, CELLS, binary(BLOCK.slice(1))), await block()];
    expect([owner, warnings]).toEqual([whole.owner, [expect.stringContaining('Part.STL is not watertight')]]);
    expect(share / whole.share).toBeCloseTo(1, 1);
  });

  test('that the grid does not hold is warned of', async () => {
    const { warnings } = await place({ file }, CELLS, binary(boxOf([220, 300, 100], [700, 610, 800])));
    expect(warnings).toEqual([expect.stringMatching(/misses the grid.*x from 220 to 700/)]);
  });

  test('of a plate that is thinner than a cell closes a layer of faces', async () => {
    const { apertures, warnings } = await place({ file }, CELLS, binary(boxOf([0.47, -1, -1], [0.49, 2, 2])));
    expect([total(apertures[0]), warnings]).toEqual([10 * 11 * 12, []]);
  });

  test.each([
    [binary(BLOCK).subarray(0, 500), 'room for 8 triangles, but its header says 12'],
    [binary(BLOCK, '', 4e9), 'over the limit of 5000000'],
    [binary([]), 'has no triangles'],
    [binary([[[NaN, 0, 0], ...BLOCK[0].slice(1)]]), 'a corner of triangle 1 is not a number'],
    [ascii(BLOCK).slice(0, 900), 'it is cut short'],
    [ascii(BLOCK).replace(/vertex.*/, ''), 'triangle 1 has 2 corners'],
    [ascii(BLOCK).replace('2.200000000000e-1', 'abc'), 'is not a number'],
    ['<html>', 'not an STL file'],
  ])('that is damaged is refused (%#)', (contents, message) =>
    expect(place({ file }, CELLS, contents)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(message),
    }),
  );
});

test('an outline through corners or centres gives its body', () =>
  forAny(roundPlaces(4, 0.1, 0.3), roundPlaces(4, 0.7, 0.9), async (low, high) => {
    const points = [
      [low[0], low[1]],
      [high[0], low[2]],
      [high[1], high[2]],
      [low[3], high[3]],
    ];
    expectSameBody(
      await place({ file: 'part.csv' }, [10, 10], points.join('\n')),
      await place({ distance: `polygon(${points})` }, [10, 10]),
    );
  }));

describe('a PNG file', () => {
  function picture(background) {
    const canvas = createCanvas(200, 100);
    const pen = canvas.getContext('2d');
    if (background) Object.assign(pen, { fillStyle: background }).fillRect(0, 0, 200, 100);
    Object.assign(pen, { fillStyle: 'black' }).fillRect(44, 20, 64, 33);
    return canvas.toBuffer('image/png');
  }
  const file = 'part.png';

  test.each(['white', undefined])('on %s is stretched over the domain, with its top up', async (background) => {
    const drawn = await place({ distance: 'box(0.22, 0.47, 0.54, 0.8)' }, [20, 21]);
    expectSameBody(await place({ file }, [20, 21], picture(background)), drawn, 0.02);
  });

  test('with a scale has pixels of that size', async () => {
    const drawn = await place({ distance: 'box(0.276, 0.388, 0.532, 0.52)' }, [21, 23]);
    expectSameBody(await place({ file, scale: 0.004, translate: [0.1, 0.2] }, [21, 23], picture('white')), drawn, 0.03);
  });

  test.each([
    [picture('white').subarray(0, 100), 'cut short'],
    [picture('white').map((byte, i) => (i === 70 ? byte ^ 1 : byte)), 'fails a checksum'],
    ['GIF89a', 'not a PNG file'],
    [picture('black'), 'covers the whole grid'],
  ])('that will not do is refused (%#)', (contents, message) =>
    expect(place({ file }, [20, 21], contents)).rejects.toThrow(message),
  );
});
