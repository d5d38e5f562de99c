// Builds dist/: the command, the library for Node and for browsers with its types, the app, and the page through which the command reaches the GPU.
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import typescript from 'typescript';
import { build } from 'vite';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

const bundle = (options) => build({ logLevel: 'warn', build: { emptyOutDir: false, target: 'es2023', ...options } });
const library = (entry, fileName) => ({ lib: { entry, formats: ['es'], fileName } });
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const input = { cli: 'src/cli/main.ts', 'frame-worker': 'src/cli/run/frame-worker.ts', node: 'src/runtime/library.ts' };
await bundle({ ssr: true, rolldownOptions: { input } });
await bundle({
  ...library('src/index.ts', 'index'),
  minify: false,
  rolldownOptions: { external: Object.keys(dependencies) },
});
await bundle({ ...library('src/runtime/page/main.ts', 'main'), outDir: 'dist/page' });
await build({ logLevel: 'warn', configFile: 'vite.app.config.js' });
cpSync('src/cli/font', 'dist/font', { recursive: true });
cpSync('examples/cove-creek/LICENSE-terrain.txt', 'dist/app/LICENSE-terrain.txt');
chmodSync('dist/cli.js', 0o755);

const { options } = typescript.convertCompilerOptionsFromJson(
  JSON.parse(readFileSync('tsconfig.json', 'utf8')).compilerOptions,
  '.',
);
const declarations = { ...options, declaration: true, emitDeclarationOnly: true, rootDir: 'src', outDir: 'dist/types' };
typescript.createProgram(['src/index.ts'], declarations).emit(undefined, (path, text) => {
  mkdirSync(dirname(path), { recursive: true });
  // Node's resolution wants the extensions, and users should not have to install the types of WebGPU.
  const reference = path.endsWith('types/index.d.ts') ? '/// <reference types="@webgpu/types" />\n' : '';
  writeFileSync(path, reference + text.replace(/(from |import\()(['"])(\.[^'"]*)\2/g, '$1$2$3.js$2'));
});
