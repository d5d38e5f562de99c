import { checkpointStream } from '../../io/checkpoint';
import { layersOf } from '../../io/layers';
import { geoTiffPieces } from '../../io/maps/geotiff';
import { npzStream, resultArrays } from '../../io/npz';
import type { BackendSimulation } from '../../simulation';
import { markOf } from './marks';
import type { ExportedFile } from './protocol';

async function fieldStream(simulation: BackendSimulation): Promise<ReadableStream<Uint8Array>> {
  const mark = markOf(simulation.warnings) ? [{ name: 'changed-by-hand', shape: [], parts: [Float64Array.of(1)] }] : [];
  return npzStream([...resultArrays(simulation.problem, await simulation.readFields()), ...mark]);
}

async function depthMap(simulation: BackendSimulation): Promise<Blob> {
  const { grid, water } = simulation.problem;
  const layers = layersOf(simulation.problem, await simulation.readFields(), ['maxDepth']);
  const { values } = layers.find(({ name }) => name === 'maxDepth')!;
  const pieces = geoTiffPieces(grid, values, 'maxDepth.tif', water!.crs);
  return new Blob(pieces as Uint8Array<ArrayBuffer>[]);
}

export async function exportFile(
  simulation: BackendSimulation,
  what: ExportedFile,
): Promise<{ extension: string; file: Blob }> {
  if (what === 'map') return { extension: 'maxDepth.tif', file: await depthMap(simulation) };
  const isCheckpoint = what === 'checkpoint';
  const archive = isCheckpoint ? checkpointStream(await simulation.checkpoint()) : await fieldStream(simulation);
  return { extension: isCheckpoint ? 'checkpoint.npz' : 'npz', file: await new Response(archive).blob() };
}
