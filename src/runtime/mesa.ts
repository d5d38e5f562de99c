import { existsSync } from 'node:fs';
import { availableParallelism, machine } from 'node:os';
import { delimiter, join } from 'node:path';
import { cellCount, type Grid } from '../model/grid';

/** Dawn opens libEGL.so, a name that only the package for developers has. */
export const MESA_PACKAGES = 'libegl-dev libgles2 libegl-mesa0 libgl1-mesa-dri';

/** Whether Dawn is likely to find Mesa. Asking Dawn itself takes longer, and it complains at length if there is none. */
export function hasMesa(): boolean {
  const ofSystem = [`/usr/lib/${machine()}-linux-gnu`, '/usr/lib64', '/usr/lib'];
  const folders = [...(process.env.LD_LIBRARY_PATH?.split(delimiter) ?? []), ...ofSystem];
  return ['libEGL.so', 'libEGL_mesa.so.0'].every((name) => folders.some((folder) => existsSync(join(folder, name))));
}

/** With one thread a core, Linux often wakes two on the same core, and a dispatch waits for both. Then two cores are no faster than one. */
const THREADS_A_CORE = 3;

/** Mesa reads these as it starts. What is set already stays. */
export function configureMesa(): void {
  // Without it Mesa looks for a display.
  process.env.EGL_PLATFORM ??= 'surfaceless';
  process.env.LP_NUM_THREADS ??= String(THREADS_A_CORE * availableParallelism());
}

/** Of cells, times the cores that would share them. */
const LEAST_WORTH_SHARING = 2 ** 16;

/** On a small grid llvmpipe takes longer to wake its threads for a dispatch than to do the work. This must come before a device is opened. */
export function spareThreadsOn(problems: { grid: Pick<Grid, 'cells'> }[]): void {
  const most = Math.max(...problems.map(({ grid }) => cellCount(grid)));
  if (problems.length > 0 && most * availableParallelism() < LEAST_WORTH_SHARING) process.env.LP_NUM_THREADS ??= '0';
}
