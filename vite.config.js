import { defineConfig } from 'vitest/config';

/**
 * Vitest reads an import through a getter at each use, which costs the f64 reference a third of its time. This reads each once.
 * The source has no cycle of imports and exports no variable, so nothing else changes.
 */
const importsAsConstants = {
  name: 'imports-as-constants',
  apply: () => Boolean(process.env.VITEST),
  enforce: 'post',
  transform(code, path) {
    if (!/\/src\/.*\.ts$/.test(path)) return null;
    const asConstants = (_, names, from) => `const {${names.replaceAll(' as ', ': ')}} = await import(${from});`;
    return { code: code.replace(/^import \{([^}]*)\} from ("\.[^"?]*");/gm, asConstants), map: null };
  },
};

export default defineConfig({
  plugins: [importsAsConstants],
  // In the command's bundle these load much sooner than from their own hundreds of files.
  ssr: { noExternal: process.env.VITEST ? [] : ['zod', 'yaml', '@zip.js/zip.js', /^d3-/, 'internmap'] },
  test: {
    // The tiers of CONTRIBUTING.md.
    projects: Object.entries({ quick: 'test', full: 'test/full', system: 'test/system', damage: 'test/damage' }).map(
      ([name, folder]) => ({ extends: true, test: { name, include: [`${folder}/*.test.js`] } }),
    ),
    pool: 'forks',
    // Each has a core to itself, as llvmpipe would lose more time in waking threads than it gains on small grids.
    maxWorkers: 2,
    env: { LP_NUM_THREADS: '0' },
    testTimeout: 240_000,
    hookTimeout: 120_000,
  },
});
