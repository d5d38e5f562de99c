import { RunError } from '../common/errors';
import { formatNumber } from '../common/format';
import { image, markup, page, table, type Markup } from '../io/html';
import type { Figure } from '../render/plot/figure';
import { asymptotics } from './asymptotics';
import { sheddingCylinder, sphere, steadyCylinder } from './bodies';
import { cavity } from './cavity';
import { AUTHORITIES, heldTo, type Claim } from './claims';
import { heatedCavity } from './convection';
import { errorBars } from './error-bars';
import { explosion } from './explosion';
import type { Chapter, Findings, Lab } from './lab';
import { addedMass, oscillatingCylinder, towedCylinder } from './moving-bodies';
import { openCylinder } from './open-stream';
import { normalDepth, rain, valley } from './rivers';
import { geostrophicVortex, soliton } from './rotation';
import { damBreak, wedge } from './shocks';
import { bowl, dams, runUp } from './shorelines';
import { diffusion, highOrder, turbulence } from './smooth-flows';
import { stokesFlow } from './stokes';
import { table1, table2 } from './tables';
import { bump, seamountVortex } from './terrain';
import { gresho, vortexPeriod } from './vortices';
import { diamondWing, liftingWing } from './wings';

export type Section = Omit<Chapter, 'investigate'> & Findings;

const BEYOND_THE_PAPER = [
  highOrder,
  damBreak,
  wedge,
  diffusion,
  cavity,
  turbulence,
  steadyCylinder,
  sheddingCylinder,
  sphere,
  stokesFlow,
  openCylinder,
  errorBars,
  towedCylinder,
  addedMass,
  oscillatingCylinder,
  liftingWing,
  diamondWing,
  seamountVortex,
  bump,
  geostrophicVortex,
  soliton,
  heatedCavity,
  dams,
  bowl,
  runUp,
  normalDepth,
  rain,
  valley,
];

export function chaptersFor(lab: Lab): Chapter[] {
  return [table1, vortexPeriod, table2, explosion, asymptotics, gresho, ...(lab.quick ? [] : BEYOND_THE_PAPER)];
}

/** A run that fails is a claim that fails, and the other chapters go on. */
export async function investigate(chapter: Chapter, lab: Lab): Promise<Section> {
  const findings = await chapter.investigate(lab).catch((error: unknown): Findings => {
    if (!(error instanceof RunError)) throw error;
    const check = { claim: error.message, measured: NaN, required: 'a run that ends', holds: false };
    return { claims: heldTo('exact', 'The flow exists until the end', check) };
  });
  return { title: chapter.title, introduction: chapter.introduction, ...findings };
}

export function claimCells({ claim, measured, required, holds, heldTo: authority, source }: Claim): string[] {
  return [
    holds ? 'pass' : 'FAIL',
    claim,
    formatNumber(measured, 6),
    required,
    `${AUTHORITIES[authority].name}: ${source}`,
  ];
}

export function tally(claims: Claim[]): string {
  const failed = claims.filter(({ holds }) => !holds).length;
  return failed === 0 ? `All ${claims.length} checks hold.` : `${failed} of ${claims.length} checks FAIL.`;
}

function verdictClass(claims: Claim[]): string {
  return claims.every(({ holds }) => holds) ? 'pass' : 'fail';
}

function claimTable(claims: Claim[]): Markup {
  const rows = claims.map((claim) => {
    const [verdict, check, measured, required, source] = claimCells(claim);
    return markup`<tr><td class="${verdictClass([claim])}">${verdict}</td><td>${check}</td><td class="number">${measured}</td><td class="number">${required}</td><td>${source}</td></tr>`;
  });
  return markup`<div class="wide"><table><tr><th>Verdict</th><th>Check</th><th>Measured</th><th>Required</th><th>Held to</th></tr>${rows}</table></div>`;
}

export async function reportPage(
  sections: Section[],
  origin: string,
  render: (figure: Figure) => Promise<Uint8Array>,
): Promise<string> {
  const claims = sections.flatMap((section) => section.claims);
  const body = [];
  for (const [i, { title, introduction, tables = [], figures = [], claims: own }] of sections.entries()) {
    body.push(markup`<h2 id="chapter-${i}">${title}</h2><p>${introduction}</p>${claimTable(own)}`);
    body.push(tables.map(({ caption, rows }) => markup`<p>${caption}</p>${table(rows)}`));
    for (const { caption, rows } of figures)
      body.push(markup`<p>${caption}</p>${image(await render({ title: '', subtitle: '', rows }), caption)}`);
  }
  const contents = sections.map(
    ({ title, claims: own }, i) =>
      markup`<li><a href="#chapter-${i}">${title}</a> <span class="${verdictClass(own)}">${verdictClass(own)}</span></li>`,
  );
  const authorities = Object.entries(AUTHORITIES).map(([key, { name, meaning }]) => {
    const count = claims.filter((claim) => claim.heldTo === key).length;
    return markup`<li><b>${name}</b>, ${String(count)} of the checks. ${meaning}</li>`;
  });
  return page('The validation of allmach', [
    markup`<p class="${verdictClass(claims)}">${tally(claims)}</p>`,
    markup`<p>${origin} Each check names what it is held to; the tolerances are ours. The paper is K. R. Arun and S. Samantaray,
      <em>Asymptotic Preserving Low Mach Number Accurate IMEX Finite Volume Schemes for the Isentropic Euler Equations</em>.</p>`,
    markup`<ul>${authorities}</ul><ol>${contents}</ol>`,
    body,
  ]);
}
