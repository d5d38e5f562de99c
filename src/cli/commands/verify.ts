import { join } from 'node:path';
import { version } from '../../../package.json';
import { Lab } from '../../verify/lab';
import { chaptersFor, claimCells, investigate, reportPage, tally, type Section } from '../../verify/report';
import { withBackend, type BackendOptions } from '../support/backends';
import { chooseFolder, renderPng, writeWhole, type OutputOptions } from '../support/files';
import { formatTable, printResult, type PrintOptions } from '../support/print';

const REPORT = 'report.html';

export async function verify(
  options: BackendOptions & OutputOptions & PrintOptions & { quick?: boolean },
): Promise<void> {
  const folder = await chooseFolder('verify', [REPORT], options);
  const quick = Boolean(options.quick);
  await withBackend(options, [], async (backend) => {
    const { adapter } = backend;
    console.error(`Adapter: ${adapter}`);
    const lab = new Lab(backend, quick, (label) => console.error(`  ${label}`));
    const chapters = chaptersFor(lab);
    const sections: Section[] = [];
    for (const chapter of chapters) {
      console.error(`${sections.length + 1} of ${chapters.length}: ${chapter.title}`);
      sections.push(await investigate(chapter, lab));
    }

    const origin = `This is the ${quick ? 'quick' : 'full'} report of allmach ${version}, computed on ${adapter}.`;
    const report = await writeWhole(join(folder, REPORT), await reportPage(sections, origin, renderPng));
    const claims = sections.flatMap(({ title, claims: own }) => own.map((claim) => ({ chapter: title, ...claim })));
    const passed = claims.every(({ holds }) => holds);
    printResult(options, { adapter, quick, passed, claims, files: [report] }, [
      ...sections.map(
        (section) => `${section.title}\n${formatTable(section.claims.map((claim) => ['', ...claimCells(claim)]))}`,
      ),
      `${tally(claims)} ${passed ? `${adapter} computes these flows correctly.` : `Do not trust results from ${adapter}.`}\nReport: ${report}`,
    ]);
    if (!passed) process.exitCode = 1;
  });
}
