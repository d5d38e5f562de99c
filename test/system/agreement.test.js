import fc from 'fast-check';
import { describe, test } from 'vitest';
import { anyOpenCase, expectOpenAgreement } from '../open-cases';
import { openUnoptimised, SEED, useBackends } from '../support';
import { anyTerrainCase } from '../terrain-cases';

const backends = useBackends(openUnoptimised);

describe.each(['gpu', 'hardware'])('the %s tuning agrees with the CPU', (tuning) => {
  test.each([
    ['on random sides and bodies', anyOpenCase],
    ['over random terrain and in shallow water', anyTerrainCase],
  ])('%s', (_, anyCase) => {
    const property = fc.asyncProperty(anyCase, (definition) => expectOpenAgreement(definition, backends[tuning]));
    return fc.assert(property, { seed: SEED + tuning.length, numRuns: 5, endOnFailure: true });
  });
});
