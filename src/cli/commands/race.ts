import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { BASILISK_DRIVERS } from '../../../bench/basilisk/drivers';
import { COURSES, race, raceRows, type Course, type Finish, type Racer } from '../../../bench/race';
import type { Columns } from '../../analysis/history';
import { InputError, messageOf, RunError } from '../../common/errors';
import { suggest } from '../../common/suggest';
import { readNpy } from '../../io/npy';
import { readZip } from '../../io/zip';
import { cellCount } from '../../model/grid';
import { withFile } from '../../runtime/disk';
import { DIST } from '../../runtime/paths';
import { FILES } from '../run/folder';
import type { BackendOptions } from '../support/backends';
import { chooseFolder, writeWhole, type OutputOptions } from '../support/files';
import { formatTable, printResult, type PrintOptions } from '../support/print';
import type { RunSummary } from '../support/solve';

export interface RaceOptions extends BackendOptions, OutputOptions, PrintOptions {
  race: true | string;
}

async function timeProgram(
  program: string,
  args: string[],
  cwd: string,
): Promise<{ stdout: string; commandSeconds: number }> {
  const started = performance.now();
  const { stdout } = await promisify(execFile)(program, args, { cwd }).catch((error: unknown) => {
    throw new RunError(messageOf(error));
  });
  return { stdout, commandSeconds: (performance.now() - started) / 1000 };
}

async function readColumns(path: string): Promise<Columns> {
  const [headings, ...rows] = (await readFile(path, 'utf8'))
    .trim()
    .split('\n')
    .map((row) => row.split(','));
  return Object.fromEntries(headings.map((name, i) => [name, Float64Array.from(rows, (row) => Number(row[i]))]));
}

/** Each run is a whole `allmach run`, as a user would type it. `adapters` collects what they ran on. */
function allmach({ runtime }: BackendOptions, scratch: string, adapters: Set<string>): Racer {
  return {
    name: 'allmach',
    async solve(course, cells) {
      const counts = course.proportions?.map((multiple) => multiple * cells) ?? cells;
      const keys = { ...course.overrides, ...(course.gridAcross?.(cells) ?? { 'grid.cells': counts }) };
      const settings = Object.entries(keys).flatMap(([key, value]) => ['--set', `${key}=${JSON.stringify(value)}`]);
      const args = [
        'run',
        course.case,
        ...settings,
        ...['--backend', 'gpu', ...(runtime ? ['--runtime', runtime] : [])],
        '--out',
        '.',
        '--force',
        '--json',
      ];
      const { stdout, commandSeconds } = await timeProgram(process.execPath, [join(DIST, 'cli.js'), ...args], scratch);
      const {
        steps,
        seconds,
        adapter,
        forces = {},
        cells: shape,
      } = JSON.parse(stdout) as RunSummary & { cells: number[] };
      adapters.add(adapter);
      const { values } = await withFile(join(scratch, 'final.npz'), 'final.npz', async (source) =>
        readNpy((await readZip(source, 'final.npz')).get(`${course.field ?? 'velocity'}.npy`)!, 'final.npz'),
      );
      const { kineticEnergy } = await readColumns(join(scratch, FILES.diagnostics));
      return {
        steps,
        solveSeconds: seconds,
        commandSeconds,
        field: values.subarray(0, cellCount({ cells: shape })),
        energies: [...kineticEnergy.subarray(1)],
        drag: Object.values(forces)[0]?.[0] ?? 0,
        history: course.judgesHistory ? await readColumns(join(scratch, FILES.history)) : undefined,
      };
    },
  };
}

/** Its programs are compiled beforehand, and that time is not counted. */
async function basilisk(home: string, courses: Course[], scratch: string): Promise<Racer> {
  const compiler = resolve(home, 'qcc');
  if (!existsSync(compiler))
    throw new InputError(
      `BASILISK is "${home}", but there is no qcc in it. It must name the src folder of a built copy`,
    );
  // A file of a built-in case's name would be taken for that case.
  const programOf = (name: string): string => join(scratch, `${name}.out`);
  for (const { name, text } of BASILISK_DRIVERS) await writeFile(join(scratch, name), text);
  for (const { name } of courses)
    await timeProgram(
      compiler,
      ['-O3', '-march=native', '-fopenmp', '-disable-dimensions', `${name}.c`, '-o', programOf(name), '-lm'],
      scratch,
    );
  return {
    name: 'Basilisk',
    async solve({ name, judgesHistory }, cells) {
      const { stdout, commandSeconds } = await timeProgram(programOf(name), [String(cells)], scratch);
      const figures = { ...JSON.parse(stdout.split('\n')[0]), commandSeconds };
      if (judgesHistory)
        return { ...figures, field: new Float64Array(), history: await readColumns(join(scratch, FILES.history)) };
      const field = new Float64Array(new Uint8Array(await readFile(join(scratch, 'field.bin'))).buffer);
      return { ...figures, field };
    },
  };
}

function chooseCourses(list: RaceOptions['race']): Course[] {
  const names = COURSES.map(({ name }) => name);
  return (list === true ? names : list.split(',')).map((wanted) => {
    if (!names.includes(wanted)) throw new InputError(`--race has no flow "${wanted}"; ${suggest(wanted, names)}`);
    return COURSES[names.indexOf(wanted)];
  });
}

/** `bench --race`: the time to an answer of given accuracy, beside Basilisk if the variable BASILISK names a copy. */
export async function runRace(options: RaceOptions): Promise<void> {
  const courses = chooseCourses(options.race);
  const folder = await chooseFolder('race', ['race.json'], options);
  const scratch = await mkdtemp(join(tmpdir(), 'allmach-race-'));
  const adapters = new Set<string>();
  const finishes: Finish[] = [];
  const { BASILISK } = process.env;
  try {
    const solvers = [
      allmach(options, scratch, adapters),
      ...(BASILISK ? [await basilisk(BASILISK, courses, scratch)] : []),
    ];
    for (const course of courses) finishes.push(...(await race(course, solvers, console.error)));
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
  const document = { formatVersion: 1, adapter: [...adapters].join(' and '), finishes };
  const files = [await writeWhole(join(folder, 'race.json'), JSON.stringify(document, null, 2))];
  printResult(options, { ...document, files }, [
    `Time to a given accuracy, on ${document.adapter}.`,
    formatTable(raceRows(finishes)),
    BASILISK
      ? 'Basilisk runs on the processor, with OpenMP.'
      : 'Set BASILISK to a built copy of Basilisk to race it too.',
  ]);
}
