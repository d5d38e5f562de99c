import { appendFile, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { range } from 'd3-array';
import { version } from '../../../package.json';
import { diagnose } from '../../analysis/diagnostics';
import type { Energies } from '../../analysis/helmholtz';
import type { Case } from '../../case/schema';
import { formatCsv } from '../../io/csv';
import { fieldArrays, npzStream, resultArrays } from '../../io/npz';
import { pvdText, vtiPieces } from '../../io/vtk';
import { zarrEntries } from '../../io/zarr';
import { resultFigure, type Portrait } from '../../render/pictures';
import type { Progress } from '../../scheme/solver';
import { renderPng, writeFailure, writeWhole } from '../shared/files';
import { energiesOf } from '../shared/solve';
import { FILES } from './folder';

const COLUMNS =
  'time steps lastStep kineticEnergy meanDensityDeviation divergence totalEnergy incompressibleEnergy acousticEnergy'.split(
    ' ',
  );

/** Rounded to decimal digits, so that the third frame of 0.1 is at 0.3, where a run to 0.3 ends. */
function frameTime(every: number, frame: number): number {
  return Number((frame * every).toPrecision(15));
}

/** The first frame after `time`, or at it if `inclusive`. Undefined if the case ends before. */
export function nextFrame(
  { output, time: { end } }: Case,
  time: number,
  inclusive: boolean,
): { number: number; time: number } | undefined {
  const every = output?.every;
  if (every === undefined) return undefined;
  // One that misses the end by rounding is at the end.
  const timeOf = (frame: number): number =>
    Math.abs(frameTime(every, frame) - end) < 1e-9 * every ? end : frameTime(every, frame);
  let number = Math.max(0, Math.floor(time / every) - 1);
  while (inclusive ? timeOf(number) < time : timeOf(number) <= time + 1e-9 * every) number++;
  return timeOf(number) <= end ? { number, time: timeOf(number) } : undefined;
}

/** Writes a frame in each format of the case. A frame that is written again comes out the same. */
export async function writeFrame(folder: string, number: number, portrait: Portrait): Promise<void> {
  const { definition, problem, fields, title, adapter } = portrait;
  const { grid, mach, gamma } = definition;
  const { every, formats, fields: wanted } = definition.output!;
  const arrays = fieldArrays(problem, fields, wanted);
  const file = (extension: string, frame = number): string =>
    `${FILES.frames}/frame-${String(frame).padStart(5, '0')}.${extension}`;

  if (formats.includes('npz'))
    await writeWhole(join(folder, file('npz')), npzStream(resultArrays(problem, fields, wanted)));
  if (formats.includes('png')) await writeWhole(join(folder, file('png')), await renderPng(resultFigure(portrait)));
  if (formats.includes('vtk')) {
    await writeWhole(join(folder, file('vti')), vtiPieces(grid, fields.time, arrays));
    await writeWhole(
      join(folder, FILES.series),
      pvdText(range(number + 1).map((frame) => ({ time: frameTime(every, frame), file: file('vti', frame) }))),
    );
  }
  if (formats.includes('zarr')) {
    const attributes = {
      title,
      mach,
      gamma,
      referenceDensity: problem.gas.referenceDensity,
      adapter,
      allmach: version,
    };
    for (const [path, contents] of zarrEntries(grid, number, fields.time, arrays, attributes))
      await writeWhole(join(folder, FILES.dataset, path), contents);
  }
}

/** diagnostics.csv: a row at the start, at each frame and at the end. */
export class DiagnosticsLog {
  private constructor(
    private readonly path: string,
    private latest: number,
  ) {}

  /** Keeps the whole rows up to `time`, from which the run goes on. */
  static async open(folder: string, time: number): Promise<DiagnosticsLog> {
    const path = join(folder, FILES.diagnostics);
    const lines = (await readFile(path, 'utf8').catch(() => '')).split('\n').slice(1, -1);
    const kept = lines.filter((line) => parseFloat(line) <= time);
    await writeWhole(path, [COLUMNS.join(), ...kept, ''].join('\n'));
    return new DiagnosticsLog(path, parseFloat(kept.at(-1) ?? '-1'));
  }

  /** `energies` saves splitting a state again. */
  async add({ problem, fields }: Portrait, { time, steps, lastStep }: Progress, energies?: Energies): Promise<void> {
    if (time <= this.latest) return;
    this.latest = time;
    const { kineticEnergy, meanDensityDeviation, divergence } = diagnose(problem, fields);
    const { total, incompressible, acoustic } = energies ?? energiesOf(problem, fields) ?? {};
    const row = [
      time,
      steps,
      lastStep,
      kineticEnergy,
      meanDensityDeviation,
      divergence,
      total,
      incompressible,
      acoustic,
    ];
    await appendFile(this.path, formatCsv([row])).catch((error: unknown) => {
      throw writeFailure(this.path, error);
    });
  }
}
