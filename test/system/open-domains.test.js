import fc from 'fast-check';
import { test } from 'vitest';
import { openDawn } from '../../src/runtime/dawn';
import { describeBodies } from '../bodies';
import { anyOpenCase, expectOpenAgreement } from '../open-cases';
import { describeOpenSides } from '../open-sides';
import { describeStaggered } from '../staggered';
import { SEED, useBackends } from '../support';

const backends = useBackends(openDawn);

// Each variant has kernels of its own to compile. The CPU takes them all, and the GPU is held to the CPU below.
const first = (variants) => variants.slice(0, 1);
describeStaggered(backends, 'gpu', first);
describeOpenSides(backends, 'gpu', first);
describeBodies(backends, 'gpu', first);

test.each(['gpu', 'hardware'])('the %s tuning agrees with the CPU on random sides and bodies', (tuning) => {
  const property = fc.asyncProperty(anyOpenCase, (definition) => expectOpenAgreement(definition, backends[tuning]));
  return fc.assert(property, { seed: SEED + tuning.length, numRuns: 5, endOnFailure: true });
});
