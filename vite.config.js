import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Its entry for Node is CommonJS in a package of modules, which Node refuses; so it is bundled everywhere.
  resolve: { alias: { wgsl_reflect: 'wgsl_reflect/wgsl_reflect.module.js' } },
  ssr: { noExternal: ['wgsl_reflect'] },
  test: {
    // Those in test/system need more than Node; .ci/run installs that, and sets SYSTEM_TESTS.
    include: [process.env.SYSTEM_TESTS ? 'test/system/*.test.js' : 'test/*.test.js'],
    pool: 'forks',
    // A software adapter already takes every core.
    maxWorkers: 2,
    testTimeout: 240_000,
    hookTimeout: 120_000,
  },
});
