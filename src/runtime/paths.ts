import { homedir } from 'node:os';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

export const resolvePackageFile = createRequire(import.meta.url).resolve;

/** The same folder from the source and from the bundle. */
export const DIST = join(dirname(resolvePackageFile('allmach/package.json')), 'dist');

/** What the command keeps between runs. It may be deleted at any time. */
export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'allmach');
