// The floors of docs/architecture.md, from the ground up. Each imports only from those below it, types included.
const FLOORS = [
  ['src/common/'],
  ['src/expression/'],
  ['src/model/'],
  ['src/mesh/'],
  ['src/scheme/'],
  ['src/case/'],
  ['src/cpu/', 'src/gpu/'],
  ['src/analysis/'],
  ['src/start\\.ts', 'src/going-on\\.ts', 'src/simulation\\.ts', 'src/interface\\.ts'],
  ['src/io/', 'src/render/'],
  ['src/index\\.ts', 'src/library/'],
  ['src/verify/', 'bench/'],
  ['src/runtime/'],
  ['src/cli/', 'src/app/'],
];

const anyOf = (paths) => `^(${paths.join('|')})`;
const SOURCE = '^(src|bench)/';

const floorRules = FLOORS.flatMap((floor, level) =>
  // The files of the public interface are one part; other neighbours on a floor know nothing of each other.
  (floor[0].endsWith('/') ? floor.map((folder) => [folder]) : [floor]).map((part) => ({
    name: 'imports-only-from-below',
    from: { path: anyOf(part) },
    to: { path: SOURCE, pathNot: anyOf([...part, ...FLOORS.slice(0, level).flat()]) },
  })),
);

const rules = [
  ...floorRules,
  { name: 'is-on-a-floor', from: { path: SOURCE, pathNot: anyOf(FLOORS.flat()) }, to: {} },
  { name: 'no-circle-of-files', from: {}, to: { circular: true } },
  {
    name: 'no-circle-of-folders',
    scope: 'folder',
    from: { path: '^src/[^/]+/' },
    to: { circular: true, path: '^src/' },
  },
  {
    name: 'no-subfolder-imports-its-parent',
    from: { path: '^(src/(?!runtime)[^/]+)/[^/]+/' },
    to: { path: '^$1/[^/]+$' },
  },
  { name: 'node-only-in-the-command', from: { pathNot: '^src/(cli|runtime)/' }, to: { dependencyTypes: ['core'] } },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
