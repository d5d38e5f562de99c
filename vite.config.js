import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Its entry for Node is CommonJS in a package of modules, which Node refuses; so it is bundled everywhere.
  resolve: { alias: { wgsl_reflect: 'wgsl_reflect/wgsl_reflect.module.js' } },
  ssr: { noExternal: ['wgsl_reflect'] },
  test: {
    // The tiers of CONTRIBUTING.md.
    projects: Object.entries({ quick: 'test', full: 'test/full', system: 'test/system' }).map(([name, folder]) => ({
      extends: true,
      test: { name, include: [`${folder}/*.test.js`] },
    })),
    pool: 'forks',
    // A software adapter already takes every core.
    maxWorkers: 2,
    testTimeout: 240_000,
    hookTimeout: 120_000,
  },
});
