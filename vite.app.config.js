import { defineConfig } from 'vite';

export default defineConfig({
  root: 'src/app',
  // Relative addresses let the built files be served from any folder.
  base: './',
  worker: { format: 'es' },
  // The page needs the whole reader of cases before it can show anything, so splitting it would gain nothing.
  // The thumbnails stay files, which are fetched only for the gallery.
  build: {
    outDir: '../../dist/app',
    emptyOutDir: true,
    target: 'es2023',
    // The reader of NetCDF-4 is this large, and is fetched only for such a file.
    chunkSizeWarningLimit: 5000,
    assetsInlineLimit: 0,
  },
});
