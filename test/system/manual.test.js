import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { version } from '../../package.json';
import { pathOf, useFolder, withoutDawnsLines } from '../support';

const [root, folder] = [pathOf('..'), useFolder()];
const read = (page) => readFileSync(join(root, page), 'utf8');

const PAGES = [
  ...readdirSync(root).filter((name) => name.endsWith('.md')),
  ...readdirSync(join(root, 'docs'), { recursive: true }).flatMap((name) =>
    name.endsWith('.md') ? [`docs/${name}`] : [],
  ),
];

/** In the place of npx: the built command, on the quicker of the two software adapters. */
const NPX = `#!/bin/sh\nshift\nexec "${process.execPath}" "${pathOf('../dist/cli.js')}" "$@" --runtime node\n`;

/** `…` stands for the rest of a line, or for one word within it. Adapters round differently, so a number may be 1% off. */
function matches(shown, printed) {
  const [wanted, found] = [shown, printed].map((line) => line.trim().split(/[\s,]+/));
  const isNear = (a, b) => a === b || a === '…' || Math.abs(a - b) <= 0.01 * Math.abs(a);
  return (wanted.at(-1) === '…' || wanted.length === found.length) && wanted.every((word, i) => isNear(word, found[i]));
}

/** A YAML block that opens with a file's name is that file. A block of commands is run if the next one shows its output. */
test.each(['README.md', 'docs/python.md', ...PAGES.filter((page) => page.includes('tutorials/'))])(
  'the commands of %s print what it shows, with no other warning',
  { timeout: 600_000 },
  (page) => {
    const cwd = join(folder, page);
    mkdirSync(cwd, { recursive: true });
    cpSync(join(root, 'examples'), join(cwd, 'examples'), { recursive: true });
    writeFileSync(join(cwd, 'npx'), NPX, { mode: 0o755 });
    const blocks = [...read(page).matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(([, language, text]) => ({
      language,
      text,
    }));
    expect(blocks.some(({ language }) => language === 'text')).toBe(true);
    blocks.forEach(({ language, text }, i) => {
      if (language === 'yaml' && /^# \S+\.yaml/.test(text)) writeFileSync(join(cwd, /\S+\.yaml/.exec(text)[0]), text);
      if (language !== 'text') return;
      const { language: kind, text: commands } = blocks[i - 1];
      const [program, script] =
        kind === 'python'
          ? [process.env.PYTHON ?? '/usr/bin/python3', commands]
          : ['sh', `set -e; exec 2>&1\n${commands}`];
      const options = {
        cwd,
        env: { ...process.env, PATH: `${cwd}:${process.env.PATH}` },
        encoding: 'utf8',
        stdio: 'pipe',
      };
      const printed = withoutDawnsLines(execFileSync(program, ['-c', script], options));
      const missing = text
        .split('\n')
        .filter((line) => line && !printed.split('\n').some((each) => matches(line, each)));
      expect(missing, printed).toEqual([]);
      expect(printed.match(/^warning/gim), printed).toEqual(text.match(/^warning/gim));
    });
  },
);

/** Those that serve, or take minutes, have tests of their own. */
const TESTED_ELSEWHERE = /allmach (app|verify|bench)/;

test.each(['docs/getting-started.md', 'docs/long-runs.md'])('the commands of %s run as they are written', (page) => {
  const cwd = join(folder, page);
  mkdirSync(cwd, { recursive: true });
  const lines = [...read(page).matchAll(/^```sh\n([^]*?)^```/gm)].flatMap(([, text]) => text.trim().split('\n'));
  const commands = lines.filter((line) => !TESTED_ELSEWHERE.test(line));
  const shims = `npx() { "$@"; }; allmach() { "${process.execPath}" "${pathOf('../dist/cli.js')}" "$@"; }`;
  const script = ['set -e', shims, ...commands.map((line) => `${line}\necho ran`)].join('\n');
  const env = { ...process.env, SLURM_ARRAY_TASK_ID: '0' };
  const printed = execFileSync('sh', ['-c', script], { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  expect(printed.match(/^ran$/gm)).toHaveLength(commands.length);
});

test.each([
  ['flood', 'cove-creek/flood'],
  ['wind-tunnel', 'wing/wing'],
])('the %s tutorial shows the case that it runs', (page, example) => {
  const [, shown] = /^```yaml\n([^]*?)^```/m.exec(read(`docs/tutorials/${page}.md`));
  expect(parse(shown)).toEqual(parse(read(`examples/${example}.yaml`)));
});

test('every link of the manual leads to a file, and to a heading in it', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/(?:\]\(|src=")(?!https?:)([^)#"]*)(?:#([^)]*))?[)"]/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(join(root, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

test('the gallery is what its script writes', () => {
  expect(execFileSync(process.execPath, [pathOf('../scripts/gallery.js')], { encoding: 'utf8' })).toBe(
    read('docs/gallery.md'),
  );
});

test('the citation and the changelog are of this version', () => {
  expect([parse(read('CITATION.cff')).version, /^## (.*)/m.exec(read('CHANGELOG.md'))[1]]).toEqual([version, version]);
});
