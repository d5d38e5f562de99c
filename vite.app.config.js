import { defineConfig } from 'vite';
import shared from './vite.config.js';

export default defineConfig({
  root: 'src/app',
  // Relative addresses let the built files be served from any folder.
  base: './',
  resolve: shared.resolve,
  worker: { format: 'es' },
  build: { outDir: '../../dist/app', emptyOutDir: true, target: 'es2023' },
});
