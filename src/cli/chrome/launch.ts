import { launch, type Browser } from 'puppeteer-core';
import { messageOf, RunError } from '../../errors';
import { findBrowsers, type BrowserChoice } from './find';

const COMMON_FLAGS = [
  '--enable-unsafe-webgpu',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  // A software adapter may compute for longer than the watchdog would wait.
  '--disable-gpu-watchdog',
  // Chrome cannot make its sandbox as root.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

const VULKAN_FLAGS = ['--use-angle=vulkan', '--enable-features=Vulkan', '--disable-vulkan-surface'];

export const ADAPTER_FLAGS = {
  hardware: ['--enable-gpu', ...(process.platform === 'linux' ? VULKAN_FLAGS : [])],
  swiftshader: ['--enable-features=Vulkan', '--use-vulkan=swiftshader', '--use-webgpu-adapter=swiftshader', '--use-angle=swiftshader'],
};

/**
 * Starts headless Chrome and hands it to `adopt`, which throws if that browser will not do. Real hardware is tried
 * before SwiftShader, and the user's browser before the embedded one.
 */
export async function launchChrome<Adopted>(
  adopt: (browser: Browser, choice: BrowserChoice) => Promise<Adopted>,
  flagSets: string[][] = Object.values(ADAPTER_FLAGS),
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
          protocolTimeout: 0,
          // Otherwise DevTools would copy every field that crosses.
          networkEnabled: false,
        });
        return await adopt(browser, choice);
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
