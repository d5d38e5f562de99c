// Builds dist/: the command, the library, the app, and the script of the page in which the command reaches the GPU.
import { chmodSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

const bundle = (options) => build({ logLevel: 'warn', build: { emptyOutDir: false, target: 'es2023', ...options } });

await bundle({ ssr: true, rolldownOptions: { input: { cli: 'src/cli/main.ts', index: 'src/index.ts' } } });
await bundle({ outDir: 'dist/page', lib: { entry: 'src/page/main.ts', formats: ['es'], fileName: 'main' } });
await build({ logLevel: 'warn', configFile: 'vite.app.config.js' });
chmodSync('dist/cli.js', 0o755);
