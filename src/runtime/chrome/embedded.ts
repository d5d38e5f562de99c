import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { CACHE, resolvePackageFile } from '../paths';

export interface BrowserChoice {
  origin: 'CHROME_PATH' | 'installed' | 'embedded';
  path: string;
  env?: Record<string, string>;
}

/** The one in the package @sparticuz/chromium. The download for other platforms matches it. */
const VERSION = '143';

/** Unpacks into a folder of the user's own, and whole or not at all. The package would use the shared temporary one. */
async function unpack(folder: string): Promise<void> {
  await mkdir(CACHE, { recursive: true });
  const scratch = await mkdtemp(`${folder}-`);
  try {
    // Only when it believes it is on AWS Lambda does the package also unpack the libraries that bare machines lack.
    const env = { ...process.env, TMPDIR: scratch, AWS_EXECUTION_ENV: 'AWS_Lambda_nodejs20.x' };
    const program = 'const loaded = require(process.argv[1]); (loaded.default ?? loaded).executablePath()';
    await promisify(execFile)(process.execPath, ['-e', program, resolvePackageFile('@sparticuz/chromium')], { env });
    await rename(scratch, folder);
  } catch (error) {
    // Another command may have finished first.
    if (!existsSync(folder)) throw error;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

async function download(): Promise<string> {
  const { Browser, detectBrowserPlatform, getInstalledBrowsers, install, resolveBuildId } =
    await import('@puppeteer/browsers');
  const [installed] = await getInstalledBrowsers({ cacheDir: CACHE });
  if (installed) return installed.executablePath;
  console.error(`No Chrome was found. Downloading a headless one into ${CACHE}…`);
  const browser = Browser.CHROMEHEADLESSSHELL;
  const buildId = await resolveBuildId(browser, detectBrowserPlatform()!, VERSION);
  return (await install({ browser, buildId, cacheDir: CACHE })).executablePath;
}

/** The browser for machines without one. It comes in an npm package for Linux on x64, and is downloaded for macOS and Windows. */
export async function* embeddedBrowsers({ platform, arch } = process): AsyncGenerator<BrowserChoice> {
  if (platform === 'linux' && arch !== 'x64')
    throw new Error(`there is none for Linux on ${arch}; install your distribution's chromium`);
  if (platform !== 'linux') {
    yield { origin: 'embedded', path: await download() };
    return;
  }
  const folder = join(CACHE, `chromium-${VERSION}`);
  if (!existsSync(folder)) await unpack(folder);
  const browser = { origin: 'embedded', path: join(folder, 'chromium') } as const;
  yield browser;
  yield { ...browser, env: { LD_LIBRARY_PATH: join(folder, 'al2023', 'lib') } };
}
