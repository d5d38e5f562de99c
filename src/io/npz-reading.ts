import { InputError } from '../common/errors';
import { inOrder, type ByteSource } from './bytes';
import { readNpy, type NumpyArray } from './npy';
import { readZip } from './zip';

/** From a NumPy file. Of an archive: the array that is named, else the one called like the key, else the only one. */
export async function loadArray(
  source: ByteSource,
  file: string,
  named: string | undefined,
  key: string,
): Promise<NumpyArray> {
  if (/npy$/i.test(file)) return readNpy(inOrder(source), file);
  const members = await readZip(source, file);
  const member =
    members.get(`${named ?? key}.npy`) ??
    (named === undefined && members.size === 1 ? [...members.values()][0] : undefined);
  if (member) return readNpy(member, file);
  const names = [...members.keys()].map((name) => name.replace(/\.npy$/, ''));
  throw new InputError(
    `${file} has no array "${named ?? key}". Choose one of ${names.join(', ')}, as in ${file}#${names[0]}`,
  );
}
