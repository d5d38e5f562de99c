import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { decodeLink, encodeLink } from '../src/app/cases/link';
import { builtInCase } from '../src/case/built-in';
import { decodeCaseFile } from '../src/case/decode';
import { caseJsonSchema } from '../src/case/json-schema';
import { parseCase } from '../src/case/parse';
import { InputError } from '../src/common/errors';
import { cpuBackend } from '../src/cpu/backend';
import { checkpointStream, parseCheckpoint } from '../src/io/checkpoint';
import { formatCsv } from '../src/io/csv';
import { markup } from '../src/io/html';
import { readNpy } from '../src/io/npy';
import { readZip } from '../src/io/zip';
import { BackendSimulation } from '../src/simulation';
import { command, pathOf, readNpz, SEED, useFolder } from './support';

const cwd = useFolder();

const CLEAN = `mach: 1.0e-6
gamma: 2
grid:
  cells: [8, 8]
  boundary: [periodic, periodic]
initial:
  density: 1
  velocity: [x, x]
scheme:
  tableau: ars222
  shocks: true
time:
  end: 1
`;
const read = (bytes) => parseCase(decodeCaseFile(bytes, 'case.yaml'));

/** Whatever the bytes, a reader gives a result or a message. */
async function outcome(reader) {
  try {
    return await reader();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

describe('case files as people save them', () => {
  const utf16 = Buffer.from(`\ufeff${CLEAN}`, 'utf16le');
  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${CLEAN}`)],
    ['UTF-16', utf16],
    ['UTF-16, big-endian', Buffer.from(utf16).swap16()],
    ['UTF-16 with no mark', utf16.subarray(2)],
    ['CRLF', Buffer.from(CLEAN.replaceAll('\n', '\r\n'))],
    ['no-break spaces', Buffer.from(CLEAN.replaceAll(' ', '\u00a0'))],
    ['a comment in Latin-1', Buffer.from(`# für\n${CLEAN}`, 'latin1')],
    ['JSON with tabs', Buffer.from(JSON.stringify(parseCase(CLEAN), null, '\t'))],
  ])('%s', (_, bytes) => expect(read(bytes)).toEqual(parseCase(CLEAN)));

  test.each([
    ['1.0e-6', '1E-6'],
    ['1.0e-6', '" 1e-6"'],
    ['1.0e-6', '10**-6'],
    ['[8, 8]', '["8", 8.0]'],
    ['[8, 8]', '8'],
    ['[periodic, periodic]', 'Periodic'],
    ['[x, x]', 'x'],
    ['ars222', 'ARS(2, 2, 2)'],
    ['true', 'Yes'],
    ['time:', 'exact:\ntime:'],
  ])('%s as %s', (clean, typed) => {
    const { mach, ...rest } = parseCase(CLEAN.replace(clean, typed));
    expect({ ...rest, mach: Number(mach.toPrecision(12)) }).toEqual(parseCase(CLEAN));
  });

  test.each([
    ['a decimal comma', CLEAN.replace('1.0e-6', '0,1'), 'mach is "0,1", and its comma is ambiguous'],
    ['one in an expression', CLEAN.replace('density: 1', 'density: 1,5'), 'decimals take a point'],
    ['a Markdown fence', `\`\`\`yaml\n${CLEAN}\`\`\``, 'at line 1, a Markdown fence'],
    ['a fence after prose', `Here it is:\n\n\`\`\`\n${CLEAN}\`\`\``, 'at line 3, a Markdown fence'],
    ['a line of //', `// mine\n${CLEAN}`, 'at line 1, a // comment'],
    ['// after a value', CLEAN.replace('gamma: 2', 'gamma: 2 // water'), 'at line 2, a // comment'],
    ['// in JSON', JSON.stringify(parseCase(CLEAN), null, 1).replace('"gamma": 2,', '$& // water'), 'a // comment'],
    ['/* */', CLEAN.replace('grid:', '/* the\n grid */\ngrid:'), 'at line 3, a /* */ comment'],
    ['another fault beside a harmless //', `title: a // b\n${CLEAN.replace('gamma', 'gama')}`, 'did you mean "gamma"'],
    ['a repeated key', `${CLEAN}mach: 1`, 'repeats the key "mach" at line 14'],
    [
      'no number of axes',
      'mach: 1\ngamma: 2\ngrid: {cells: 8}\ninitial: {density: 1, velocity: 0}\ntime: {end: 1}',
      'nothing says how many',
    ],
    ['deep nesting', '['.repeat(100_000), 'nested more than 32 deep'],
    ['many keys', Array.from({ length: 50_000 }, (_, i) => `k${i}: 1`).join('\n'), 'more than 30000 tokens'],
    [
      'an alias bomb',
      `a0: &a0 [1, 1]\n${Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).join('\n')}`,
      'aliases',
    ],
    ['a long expression', CLEAN.replace('density: 1', `density: 1${'+1'.repeat(3000)}`), 'may have 4000 characters'],
    ['a huge file', '#'.repeat(2 ** 20 + 1), 'too large'],
  ])('%s is refused', (_, text, message) => expect(() => read(Buffer.from(text))).toThrow(message));

  test('any small edit gives a case or a message', async () => {
    const edit = fc.tuple(
      fc.nat(CLEAN.length),
      fc.nat(5),
      fc.string({ unit: fc.constantFrom(...':-[]{},&*!"\'#\n 1ae.|>%?'), maxLength: 4 }),
    );
    const property = fc.asyncProperty(
      edit,
      async ([at, cut, inserted]) =>
        void (await outcome(() => parseCase(CLEAN.slice(0, at) + inserted + CLEAN.slice(at + cut)))),
    );
    await fc.assert(property, { seed: SEED, numRuns: 1500 });
  });

  test('case.schema.json is up to date (npx vitest run -u rewrites it)', async () => {
    await expect(`${JSON.stringify(caseJsonSchema(), null, 2)}\n`).toMatchFileSnapshot('../case.schema.json');
  });
});

function npy(type, fortran, shape, values) {
  const header = `{'descr': '${type}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape}, ), }\n`;
  const data = Buffer.from((type.endsWith('4') ? Float32Array : Float64Array).from(values).buffer);
  if (type.startsWith('>')) data[type.endsWith('4') ? 'swap32' : 'swap64']();
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1'),
    data,
  ]);
}

describe('NumPy files', () => {
  const sourceOf = (bytes) => ({ size: bytes.length, read: async (at, length) => bytes.slice(at, at + length) });
  const side = fc.integer({ min: 1, max: 4 });

  test('are read in any type and order, packed or not', async () => {
    const property = fc.asyncProperty(
      side,
      side,
      side,
      fc.constantFrom('<f4', '<f8', '>f4', '>f8'),
      fc.boolean(),
      fc.constantFrom(0, 6),
      async (a, b, c, type, fortran, level) => {
        const inC = Array.from({ length: a * b * c }, (_, i) => i);
        const inFortran = inC.map((i) => (i % a) * b * c + (Math.floor(i / a) % b) * c + Math.floor(i / (a * b)));
        const archive = zipSync({ 'v.npy': npy(type, fortran, [a, b, c], fortran ? inFortran : inC) }, { level });
        const { shape, values } = await readNpy((await readZip(sourceOf(archive), 'a.npz')).get('v.npy'), 'v');
        expect([shape, [...values]]).toEqual([[a, b, c], inC]);
      },
    );
    await fc.assert(property, { seed: SEED });
  });

  test('are read whole, however they are cut into pieces', async () => {
    const values = Array.from({ length: 3000 }, (_, i) => i / 3);
    const bytes = npy('<f8', false, [3000], values);
    const property = fc.asyncProperty(fc.array(fc.nat(bytes.length)), async (cuts) => {
      const ends = [...cuts.sort((a, b) => a - b), bytes.length];
      const forEachPiece = async (take) => ends.forEach((end, i) => take(bytes.subarray(ends[i - 1] ?? 0, end)));
      expect([...(await readNpy({ size: bytes.length, forEachPiece }, 'v')).values]).toEqual(values);
    });
    await fc.assert(property, { seed: SEED, numRuns: 30 });
  });

  test('a checkpoint with any byte changed, or cut anywhere, is refused or unharmed', async () => {
    const checkpoint = await (
      await BackendSimulation.create(builtInCase('kelvin-helmholtz', { 'grid.cells': [3, 2] }), cpuBackend())
    ).checkpoint();
    const bytes = new Uint8Array(await new Response(checkpointStream(checkpoint)).arrayBuffer());
    const parse = (stored) => outcome(() => parseCheckpoint(sourceOf(stored), 'c'));
    expect(await parse(bytes)).toEqual(checkpoint);
    const property = fc.asyncProperty(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }), async (at, flip) => {
      expect((await parse(bytes.with(at, bytes[at] ^ flip))) ?? checkpoint).toEqual(checkpoint);
      expect(await parse(bytes.subarray(0, at))).toBeUndefined();
    });
    await fc.assert(property, { seed: SEED, numRuns: 1000 });
  });

  test('give initial fields, and a wrong shape is explained', async () => {
    writeFileSync(join(cwd, 'rho.npy'), npy('<f4', true, [2, 3], [1, 4, 2, 5, 3, 6]));
    writeFileSync(
      join(cwd, 'start.npz'),
      zipSync({
        'velocity.npy': npy('<f8', false, [2, 2, 3], [...new Array(6).fill(7), 1, 2, 3, 4, 5, 6]),
        'other.npy': new Uint8Array(),
      }),
    );
    writeFileSync(
      join(cwd, 'files.yaml'),
      'mach: 1\ngamma: 2\ngrid: {cells: [3, 2]}\ninitial: {density: rho.npy, velocity: start.npz}\ntime: {end: 0}',
    );
    const args = ['run', join(cwd, 'files.yaml'), '--backend', 'cpu', '--force', '--out', join(cwd, 'out')];
    expect((await command(args)).status).toBe(0);
    const { density, velocity } = readNpz(join(cwd, 'out/final.npz'));
    expect([[...density.values], [...velocity.values].slice(5)]).toEqual([
      [1, 2, 3, 4, 5, 6],
      [7, 1, 2, 3, 4, 5, 6],
    ]);

    const record = readFileSync(join(cwd, 'out/run.json'), 'utf8');
    expect(await command([...args, '--set', 'grid.cells=[2,3]'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('shape (2, 3), but the grid needs (3, 2)'),
    });
    expect(readFileSync(join(cwd, 'out/run.json'), 'utf8')).toBe(record);
  });
});

test('a link of version 1 opens', () => {
  const { text, quantity } = decodeLink(readFileSync(pathOf('stored/link-version-1.txt'), 'utf8').trim());
  expect([parseCase(text), quantity]).toEqual([parseCase(CLEAN), 'speed']);
});

test('text stays text in markup and CSV', () => {
  expect(markup`<a b="${'"><&\0'}">`.text).toBe('<a b="&#34;&#62;&#60;&#38; ">');
  expect(formatCsv([['=1+1', '-1e-3', 'a,"b"', undefined, -2]])).toBe(`'=1+1,-1e-3,"a,""b""",,-2\n`);
});

test('any text survives a link', () => {
  const property = fc.property(
    fc.string({ unit: 'grapheme' }),
    (text) => decodeLink(encodeLink({ text })).text === text,
  );
  fc.assert(property, { seed: SEED });
});
