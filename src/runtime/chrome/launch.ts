import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { launch, type Browser } from 'puppeteer-core';
import { InputError, messageOf, RunError } from '../../common/errors';
import { mayHaveGpu } from '../runtime';
import type { BrowserChoice } from './embedded';
import { findBrowsers } from './find';
import { borrowProfile } from './profile';

const COMMON_FLAGS = [
  '--enable-unsafe-webgpu',
  // The adapter's full name, and timestamps that are not rounded.
  '--enable-webgpu-developer-features',
  // On Windows, Chrome ignores a page's wish for the faster of a laptop's two GPUs.
  '--force-high-performance-gpu',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  // A software adapter may compute for longer than the watchdog would wait.
  '--disable-gpu-watchdog',
  // Chrome cannot make its sandbox as root.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

const VULKAN_FLAGS = ['--enable-gpu', '--use-angle=vulkan', '--enable-features=Vulkan', '--disable-vulkan-surface'];

/** With these, SwiftShader can also draw to a canvas. */
export const SWIFTSHADER_FLAGS = [
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
];

/** On some Vulkan drivers Chrome never answers a request for an adapter. */
const PATIENCE_SECONDS = 30;

/** Real hardware first. With no flag of its own, headless Chrome computes on SwiftShader. */
function flagsToTry(): string[][] {
  const software = [[], SWIFTSHADER_FLAGS];
  if (process.platform !== 'linux') return [['--enable-gpu'], ...software];
  return mayHaveGpu() ? [VULKAN_FLAGS, ...software] : software;
}

async function giveUp(): Promise<never> {
  await delay(1000 * PATIENCE_SECONDS, undefined, { ref: false });
  throw new Error(`no answer in ${PATIENCE_SECONDS} s`);
}

/** What Chrome itself says when it starts with these flags. Over a pipe, puppeteer only tells that it has gone. */
async function complaintOf({ path, env }: BrowserChoice, flags: string[]): Promise<string | undefined> {
  const profile = await mkdtemp(join(tmpdir(), 'allmach-'));
  const args = ['--headless', `--user-data-dir=${profile}`, ...COMMON_FLAGS, ...flags, '--dump-dom', 'about:blank'];
  const output = await new Promise<string>((resolve) =>
    execFile(path, args, { env: { ...process.env, ...env }, timeout: 10_000 }, (error, _, stderr) =>
      resolve(error ? stderr || error.message : ''),
    ),
  );
  await rm(profile, { recursive: true, force: true });
  const lines = output.trim().split('\n');
  const telling =
    lines.find((line) => /FATAL|No usable sandbox/.test(line)) ?? lines.find((line) => /error/i.test(line)) ?? lines[0];
  // Without the process number and the time that Chrome puts first.
  return telling.replace(/^\[.*?\] */, '') || undefined;
}

function startIn(
  userDataDir: string | undefined,
  { path, origin, env }: BrowserChoice,
  flags: string[],
): Promise<Browser> {
  return launch({
    userDataDir,
    executablePath: path,
    headless: origin === 'embedded' ? 'shell' : true,
    args: [...COMMON_FLAGS, ...flags],
    env: { ...process.env, ...env },
    // Over a pipe no port is open, and Chrome ends when this process does, however it ends.
    pipe: true,
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
    protocolTimeout: 0,
    // Otherwise DevTools would copy every field that crosses.
    networkEnabled: false,
  });
}

async function start(choice: BrowserChoice, flags: string[]): Promise<Browser> {
  const profile = borrowProfile(choice.path);
  if (profile) {
    const browser = await startIn(profile.path, choice, flags).catch(() => profile.giveBack(false));
    browser?.process()!.once('exit', (status) => profile.giveBack(status === 0));
    if (browser) return browser;
  }
  // A confined browser, such as a snap, cannot reach the profile.
  return startIn(undefined, choice, flags);
}

/** Chrome's sandbox needs user namespaces, which Ubuntu and most containers deny. We can do without: it opens only our page. */
async function startWithOrWithoutSandbox(choice: BrowserChoice, flags: string[]): Promise<Browser> {
  try {
    return await start(choice, flags);
  } catch (error) {
    const complaint = (await complaintOf(choice, flags)) ?? messageOf(error);
    if (flags.includes('--no-sandbox') || !/sandbox|namespace|zygote|credentials\.cc/i.test(complaint))
      throw new Error(complaint, { cause: error });
    const browser = await startWithOrWithoutSandbox(choice, [...flags, '--no-sandbox']);
    console.error(
      `Chrome could not make its sandbox here, so it runs with --no-sandbox. It opens only allmach's own page.\n  Chrome said: ${complaint.slice(0, 300)}`,
    );
    return browser;
  }
}

/**
 * Starts headless Chrome and hands it to `adopt`, which throws if that browser will not do. The user's browser is
 * tried before the embedded one.
 */
export async function launchChrome<Adopted>(
  adopt: (browser: Browser, choice: BrowserChoice) => Promise<Adopted>,
  flagSets = flagsToTry(),
): Promise<Adopted> {
  const failures = new Set<string>();
  const note = (browser: string, error: unknown): void =>
    void failures.add(`  ${browser}: ${messageOf(error).trim().split('\n')[0]}`);
  try {
    for await (const choice of findBrowsers()) {
      for (const flags of flagSets) {
        let browser: Browser | undefined;
        try {
          browser = await startWithOrWithoutSandbox(choice, flags);
          return await Promise.race([adopt(browser, choice), giveUp()]);
        } catch (error) {
          note(choice.path, error);
          await browser?.close().catch(() => {});
        }
      }
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    note('the embedded browser', error);
  }
  throw new RunError(`No browser gave a WebGPU adapter:\n${[...failures].join('\n')}`);
}
