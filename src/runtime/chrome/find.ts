import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { InputError } from '../../common/errors';
import { embeddedBrowsers, type BrowserChoice } from './embedded';

function usualPlaces(): string[] {
  const { env, platform } = process;
  if (platform === 'darwin') {
    return ['Google Chrome', 'Chromium', 'Microsoft Edge'].flatMap((name) =>
      ['/', homedir()].map((root) => join(root, 'Applications', `${name}.app`, 'Contents', 'MacOS', name)),
    );
  }
  if (platform === 'win32') {
    const roots = [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA].filter((root) => root !== undefined);
    const programs = ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'];
    return programs.flatMap((program) => roots.map((root) => join(root, program)));
  }
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const programs = ['google-chrome-stable', 'google-chrome', 'chromium', 'chromium-browser', 'microsoft-edge'];
  return programs.flatMap((program) => folders.map((folder) => join(folder, program)));
}

export function installedBrowser(): string | undefined {
  return usualPlaces().find((path) => existsSync(path));
}

/** The browsers to try, in order. `CHROME_PATH` names the only one; it may be `embedded`. */
export async function* findBrowsers(): AsyncGenerator<BrowserChoice> {
  const chosen = process.env.CHROME_PATH;
  if (chosen && chosen !== 'embedded') {
    if (!existsSync(chosen)) throw new InputError(`CHROME_PATH is "${chosen}", but there is no such file`);
    yield { origin: 'CHROME_PATH', path: chosen };
    return;
  }
  const installed = chosen ? undefined : installedBrowser();
  if (installed) yield { origin: 'installed', path: installed };
  yield* embeddedBrowsers();
}
