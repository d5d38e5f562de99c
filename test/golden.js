import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { parseCase } from '../src/case/parse';
import { joined, pathOf, relativeError, solve } from './support';

const TOLERANCES = { cpu: { velocity: 1e-9, sigma: 1e-9 }, gpu: { velocity: 5e-5, sigma: 2e-3 } };

export const GOLDEN_NAMES = readdirSync(pathOf('golden'))
  .filter((file) => file.endsWith('.yaml'))
  .map((file) => file.replace('.yaml', ''));

export async function expectGolden(name, backend, pressureSolver) {
  const text = readFileSync(pathOf(`golden/${name}.yaml`), 'utf8');
  const expected = JSON.parse(readFileSync(pathOf(`golden/${name}.expected.json`), 'utf8'));
  const { fields, progress } = await solve(parseCase(text, { 'scheme.pressureSolver': pressureSolver }), backend);

  const tolerance = TOLERANCES[backend.kind];
  expect(relativeError(joined(fields.velocity), expected.velocity.flat(3))).toBeLessThan(tolerance.velocity);
  expect(relativeError(fields.densityDeviation, expected.densityDeviation.flat(2))).toBeLessThan(tolerance.sigma);
  if (pressureSolver !== 'auto') expect(progress.solves.iterations[pressureSolver]).toBeGreaterThan(0);
}
