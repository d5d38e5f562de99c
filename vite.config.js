import { defineConfig } from 'vitest/config';

export default defineConfig({
  // In the command's bundle these load much sooner than from their own hundreds of files.
  ssr: { noExternal: process.env.VITEST ? [] : ['zod', 'yaml', '@zip.js/zip.js', /^d3-/, 'internmap'] },
  test: {
    // The tiers of CONTRIBUTING.md.
    projects: Object.entries({ quick: 'test', full: 'test/full', system: 'test/system', damage: 'test/damage' }).map(
      ([name, folder]) => ({
        extends: true,
        // In the command's bundle these load much sooner than from their own hundreds of files.
        ssr: { noExternal: process.env.VITEST ? [] : ['zod', 'yaml', '@zip.js/zip.js', /^d3-/, 'internmap'] },
        test: { name, include: [`${folder}/*.test.js`] },
      }),
    ),
    pool: 'forks',
    // Each has a core to itself, as llvmpipe would lose more time in waking threads than it gains on small grids.
    maxWorkers: 2,
    env: { LP_NUM_THREADS: '0' },
    testTimeout: 240_000,
    hookTimeout: 120_000,
  },
});
