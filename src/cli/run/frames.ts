import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { range } from 'd3-array';
import { outline } from '../../case/problem';
import { fieldsOf } from '../../case/results';
import { exactFlow } from '../../case/setup';
import { npzStream, resultArrays } from '../../io/npz';
import { pvdText, vtkExtension } from '../../io/vtk';
import { resultFigure, type Portrait } from '../../render/pictures';
import type { Checkpoint } from '../../simulation';
import { writePng, writeWhole } from '../support/files';
import { FILES } from './folder';
import { writeGeoTiffs, writeNetcdf, writeVtk, writeZarr } from './formats';
import { multipleOf } from './schedule';

export interface FrameOrder extends Pick<Portrait, 'title' | 'adapter'> {
  folder: string;
  number: number;
  checkpoint: Checkpoint;
}

export interface FrameFailure {
  message: string;
}

const suffixOf = (frame: number): string => `-${String(frame).padStart(5, '0')}`;

/** A run that was extended may have a frame at its former end, so earlier frames keep the times that they were listed with. */
async function listedTimes(folder: string): Promise<number[]> {
  const text = await readFile(join(folder, FILES.series), 'utf8').catch(() => '');
  return [...text.matchAll(/timestep="(.*?)"/g)].map(([, time]) => Number(time));
}

/** Writes a frame in each format of the case. A frame that is written again comes out the same. */
export async function writeFrame({ folder, number, checkpoint, title, adapter }: FrameOrder): Promise<void> {
  const { case: definition, state, progress } = checkpoint;
  // All frames have the same arrays, so they leave the averages to the final result.
  const problem = { ...outline(definition, checkpoint), averageFrom: undefined };
  const fields = fieldsOf(problem, checkpoint, state, progress.time);
  const { every, formats, fields: wanted } = definition.output!;
  const exact = wanted?.includes('error') ? exactFlow(definition, problem, progress.time) : undefined;
  const portrait = { title, definition, problem, adapter, fields, exact, isFrame: true };
  const file = (extension: string, frame = number): string => `${FILES.frames}/frame${suffixOf(frame)}.${extension}`;

  if (formats.includes('npz'))
    await writeWhole(join(folder, file('npz')), npzStream(resultArrays(problem, fields, wanted, exact)));
  if (formats.includes('png')) await writePng(join(folder, file('png')), resultFigure(portrait));
  if (formats.includes('vtk')) {
    const extension = vtkExtension(problem.grid);
    await writeVtk(join(folder, file(extension)), portrait);
    const listed = await listedTimes(folder);
    const times = [...range(number).map((frame) => listed[frame] ?? multipleOf(every!, frame)), fields.time];
    await writeWhole(
      join(folder, FILES.series),
      pvdText(times.map((time, frame) => ({ time, file: file(extension, frame) }))),
    );
  }
  if (formats.includes('zarr')) await writeZarr(folder, portrait, number);
  if (formats.includes('netcdf')) await writeNetcdf(folder, portrait, number);
  if (formats.includes('geotiff')) await writeGeoTiffs(join(folder, FILES.frames), portrait, suffixOf(number));
}
