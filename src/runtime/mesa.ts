import { existsSync } from 'node:fs';
import { machine } from 'node:os';
import { delimiter, join } from 'node:path';

/** Dawn opens libEGL.so, a name that only the package for developers has. */
export const MESA_PACKAGES = 'libegl-dev libgles2 libegl-mesa0 libgl1-mesa-dri';

/** Whether Dawn is likely to find Mesa. Asking Dawn itself takes longer, and it complains at length if there is none. */
export function hasMesa(): boolean {
  const ofSystem = [`/usr/lib/${machine()}-linux-gnu`, '/usr/lib64', '/usr/lib'];
  const folders = [...(process.env.LD_LIBRARY_PATH?.split(delimiter) ?? []), ...ofSystem];
  return ['libEGL.so', 'libEGL_mesa.so.0'].every((name) => folders.some((folder) => existsSync(join(folder, name))));
}
