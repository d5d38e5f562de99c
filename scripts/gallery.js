// Prints the gallery of the manual, from the built-in cases: node scripts/gallery.js > docs/gallery.md
import { format, resolveConfig } from 'prettier';
import { source, vite } from './source.js';

const { GALLERY, galleryText } = await source('app/cases/showcase');
const { parseCase } = await source('case/parse');
await vite.close();

function row([name, { text }]) {
  const { title, source: credit } = parseCase(galleryText(name));
  const place = text ? `in \`examples/${name}\`` : `\`${name}\``;
  return `- <img src="../src/app/thumbnails/${name}.webp" alt="" width="180"> **${title}**, ${place}${credit ? `. _${credit}_` : ''}`;
}

const groups = Object.entries(GALLERY).map(([title, cases]) =>
  [`## ${title}\n`, ...Object.entries(cases).map(row)].join('\n'),
);
const page = `# Gallery

<!-- scripts/gallery.js writes this page. -->

\`allmach cases\` describes the built-in cases, \`allmach run NAME\` solves one, and \`allmach cases NAME > mine.yaml\` copies it for you to change. In
[the app](app.md) they are under _Choose a case_. A source that begins with "After" gave the idea, but not every number.

${groups.join('\n\n')}
`;
process.stdout.write(await format(page, { ...(await resolveConfig('docs/gallery.md')), parser: 'markdown' }));
