import { expect, test } from 'vitest';
import { openDawn } from '../../src/runtime/dawn';
import { chaptersFor } from '../../src/verify/report';
import { expectEveryCheckToFail } from '../damages';
import { useBackends } from '../support';

const backends = useBackends(openDawn);

/** For each chapter, by words of its title: the damages that concern it. */
const CONCERNS = {
  'Table 1': ['no slopes'],
  'after one period': ['no slopes', 'a step that shrinks with ε'],
  'Table 2': ['no slopes'],
  explosion: ['a wrong gas law', 'cells too wide', 'a tableau that keeps sound'],
  Asymptotic: ['a floor under ε', 'cells too wide', 'no slopes'],
  Gresho: ['no slopes', 'sound that is always implicit'],
  'High order': ['differences of second order', 'first order in time'],
  'dam break': ['no damping of shocks', 'a wrong gas law'],
  wedge: ['a wrong gas law'],
  'decaying lattice': ['too much viscosity'],
  'lid-driven': ['cells too wide'],
  'Three dimensions': ['too much viscosity'],
  'steady cylinder': ['too much viscosity'],
  'sheds vortices': ['too much viscosity'],
  sphere: ['too much viscosity'],
  'Stokes flow': ['too much viscosity', 'a step that shrinks with viscosity'],
  'open stream': ['too much viscosity'],
  'error bar': ['too much viscosity', 'a viscosity of first order'],
  towed: ['moving bodies that swell', 'moving bodies that are staircases'],
  'added mass': ['moving bodies that swell'],
  oscillating: ['moving bodies that swell'],
  'lift without': ['no sharp edges', 'sharp edges everywhere', 'a wrong gas law'],
  'wave drag': ['sound that is too fast'],
  seamount: ['a bed one cell off'],
  bump: ['a wrong gas law'],
  geostrophic: ['no force', 'cells too wide'],
  soliton: ['no force'],
  'heated cavity': ['too much viscosity', 'no force'],
  Ritter: ['cells too wide', 'no damping of bores'],
  Thacker: ['cells too wide'],
  'run-up': ['thick films'],
  'normal depth': ['cells too wide'],
  'tilted plane': ['cells too wide'],
  valley: ['cells too wide', 'a surface that leans'],
};

/** In these the quick report leaves out a kind of check. In the others it has fewer or coarser grids, or is the same. */
const WHOLE = ['explosion', 'Gresho'];

const chapters = chaptersFor({ quick: false });
const wordsOf = ({ title }) => Object.keys(CONCERNS).find((words) => title.includes(words));

test('every chapter of the report has its damages', () => expect(chapters.map(wordsOf)).toEqual(Object.keys(CONCERNS)));

test.each(chapters)('$title: a damaged solver fails every check', { timeout: 900_000 }, (chapter) =>
  expectEveryCheckToFail(chapter, backends.gpu, !WHOLE.includes(wordsOf(chapter)), CONCERNS[wordsOf(chapter)]),
);
