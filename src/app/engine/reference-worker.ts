import { allowedShares, judgeAgreement } from '../../analysis/agreement';
import { errorTable } from '../../analysis/norms';
import { outline } from '../../case/problem';
import type { Case } from '../../case/schema';
import { messageOf } from '../../common/errors';
import type { Field } from '../../common/field';
import { cpuBackend } from '../../cpu/backend';
import { evaluateQuantity } from '../../cpu/quantities';
import type { Fields } from '../../model/fields';
import { withMoversIn } from '../../model/seen-movers';
import { cutPlane, planeAxes, planeSize } from '../../model/slice';
import { describeSlice } from '../../render/captions';
import { closeUpOf } from '../../render/close-up';
import { rivalLines, rivalPanels } from '../../render/comparison';
import { profile, wholePlane } from '../../render/panels';
import { BackendSimulation, prepare } from '../../simulation';
import { withFiles } from './dropped-folder';
import type { Picture, View } from './protocol';

export type ReferenceRequest = { definition: Case; files: File[] } | { stepTo: number } | { gpu: Fields; view: View };
export type ReferenceReply = { picture?: Picture; error?: string };

let simulation: BackendSimulation;

async function compare(gpu: Fields, { quantity, slice, cut }: View): Promise<Picture> {
  const { grid } = simulation.problem;
  const cpu = await simulation.readFields();
  const exact = simulation.exactFields();
  const plane = planeAxes(slice);
  const valuesOf = (fields: Partial<Fields>): Float64Array | undefined =>
    evaluateQuantity(quantity, simulation.problem, fields, plane);
  const rivals = { gpu: valuesOf(gpu)!, cpu: valuesOf(cpu)!, exact: valuesOf(exact ?? {}) };
  const panels = rivalPanels(
    withMoversIn(simulation.problem, cpu),
    quantity,
    { ...rivals, depths: [gpu.depth, cpu.depth] },
    slice,
  );

  if (grid.cells.length > 1) {
    const { columns, rows } = planeSize(grid, slice);
    const row = Math.min(rows - 1, Math.floor(cut * rows));
    const line = (field: Field): Field => cutPlane(grid, slice, field).slice(row * columns, (row + 1) * columns);
    const lines = rivalLines({
      gpu: line(rivals.gpu),
      cpu: line(rivals.cpu),
      exact: rivals.exact && line(rivals.exact),
    });
    panels.push(profile(grid, `Cut at ${describeSlice(grid, { normal: plane[1], layer: row })}`, lines, plane[0]));
  }
  const { steps } = simulation.progress;
  const comparison = {
    ...judgeAgreement(gpu, cpu, simulation.problem, steps),
    steps,
    allowed: allowedShares(simulation.problem, steps),
    againstExact: exact && errorTable(gpu, exact, grid),
  };
  const closeUp = grid.focus && closeUpOf(simulation.problem, simulation.case.time.end);
  const { x, y } = wholePlane(closeUp ?? grid, slice);
  const shown = panels.map((panel) => (panel.kind === 'heat-map' ? { ...panel, x, y } : { ...panel, x }));
  return { time: gpu.time, slice, panels: shown, comparison };
}

async function answer(request: ReferenceRequest): Promise<ReferenceReply> {
  if ('view' in request) return { picture: await compare(request.gpu, request.view) };
  if ('stepTo' in request) {
    await simulation.step(1, request.stepTo);
  } else {
    const { definition, files } = request;
    const backend = cpuBackend();
    backend.checkSize(outline(definition));
    const start = prepare(...(await withFiles(definition, files)));
    const problem = { ...start.problem, stepRule: { ...start.problem.stepRule, isLed: true } };
    simulation = await BackendSimulation.start({ ...start, problem }, backend);
  }
  return {};
}

addEventListener('message', ({ data }: MessageEvent<ReferenceRequest>) => {
  answer(data).then(
    (reply) => postMessage(reply),
    (error: unknown) => postMessage({ error: `On the CPU: ${messageOf(error)}` }),
  );
});
