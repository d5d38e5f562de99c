import { defineConfig } from 'vite';

export default defineConfig({
  root: 'src/app',
  // Relative addresses let the built files be served from any folder.
  base: './',
  worker: { format: 'es' },
  build: { outDir: '../../dist/app', emptyOutDir: true, target: 'es2023' },
});
