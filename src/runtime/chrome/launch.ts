import { setTimeout as delay } from 'node:timers/promises';
import { launch, type Browser } from 'puppeteer-core';
import { messageOf, RunError } from '../../common/errors';
import { mayHaveGpu } from '../runtime';
import type { BrowserChoice } from './embedded';
import { findBrowsers } from './find';

const COMMON_FLAGS = [
  '--enable-unsafe-webgpu',
  // The adapter's full name, and timestamps that are not rounded.
  '--enable-webgpu-developer-features',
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

/**
 * Starts headless Chrome and hands it to `adopt`, which throws if that browser will not do. The user's browser is
 * tried before the embedded one.
 */
export async function launchChrome<Adopted>(
  adopt: (browser: Browser, choice: BrowserChoice) => Promise<Adopted>,
  flagSets = flagsToTry(),
): Promise<Adopted> {
  const failures = new Set<string>();
  for await (const choice of findBrowsers()) {
    for (const flags of flagSets) {
      let browser: Browser | undefined;
      try {
        browser = await launch({
          executablePath: choice.path,
          headless: choice.origin === 'embedded' ? 'shell' : true,
          args: [...COMMON_FLAGS, ...flags],
          env: { ...process.env, ...choice.env },
          // Over a pipe no port is open, and Chrome ends when this process does, however it ends.
          pipe: true,
          handleSIGINT: false,
          handleSIGTERM: false,
          handleSIGHUP: false,
          protocolTimeout: 0,
          // Otherwise DevTools would copy every field that crosses.
          networkEnabled: false,
        });
        return await Promise.race([adopt(browser, choice), giveUp()]);
      } catch (error) {
        failures.add(`  ${choice.path}: ${messageOf(error).trim().split('\n')[0]}`);
        await browser?.close().catch(() => {});
      }
    }
  }
  throw new RunError(
    `No browser gave a WebGPU adapter:\n${[...failures].join('\n')}\n` +
      'Install Chrome, or set CHROME_PATH to its program. The option --backend cpu needs no browser.',
  );
}
