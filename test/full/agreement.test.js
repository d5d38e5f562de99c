import fc from 'fast-check';
import { describe, test } from 'vitest';
import { openChrome } from '../../src/runtime/chrome/runtime';
import { expectOpenAgreement, tunnel } from '../open-cases';
import { anyCase, expectAgreement, roughCase } from '../rough-cases';
import { SEED, useBackends } from '../support';

const backends = useBackends(openChrome);

describe('the GPU agrees with the CPU', () => {
  test('on random cases', () =>
    fc.assert(
      fc.asyncProperty(anyCase, (definition) => expectAgreement(definition, backends.gpu)),
      { seed: SEED, numRuns: 8, endOnFailure: true },
    ));

  test.each([
    [
      [29, 31],
      ['periodic', 'wall'],
    ],
    [
      [58, 45],
      ['periodic', 'periodic'],
    ],
    [
      [6, 37],
      ['periodic', 'periodic'],
    ],
    [
      [98, 1],
      ['wall', 'periodic'],
    ],
    [
      [2, 1, 121],
      ['periodic', 'wall', 'periodic'],
    ],
  ])('on the awkward grid %j, %j', (cells, boundary) => {
    const definition = roughCase(cells, boundary, 0.05, { pressureSolver: 'fft', reconstruction: 'cweno' });
    return expectAgreement(definition, backends.gpu);
  });

  // From 2¹⁴ cells on, advection takes strips several cells wide, and these counts leave the last of them incomplete.
  test.each([
    ['gpu', [131, 126], ['wall', 'periodic']],
    ['hardware', [27, 25, 26], ['periodic', 'wall', 'wall']],
  ])('with the wide kernels of the %s tuning on %j, %j', (tuning, cells, boundary) =>
    expectAgreement(roughCase(cells, boundary, 1e-4), backends[tuning], 2),
  );

  // The kernel of momentum is at its longest here, and SwiftShader's time to compile grows steeply with that.
  test('with the fast preset round a body', () => {
    const definition = tunnel([18, 12], [1.5, 1], {
      viscosity: 0.01,
      bodies: { rod: { distance: 'circle(0.5, 0.45, 0.2)' } },
      average: { from: 0 },
      scheme: { preset: 'fast', pressureTolerance: 1e-7 },
    });
    return expectOpenAgreement(definition, backends.gpu);
  });

  test('with the longest expression that a force may have, and an infinity in it', () => {
    const force = [`min(1e999, x)${'+0'.repeat(1990)}`, 0];
    return expectAgreement({ ...roughCase([8, 6], ['periodic', 'wall'], 1e-3), force }, backends.gpu);
  });

  test('with a tableau of more stages than one dispatch can feed', () => {
    const stages = [0, 1, 2, 3, 4, 5];
    const half = (diagonal) => ({
      a: stages.map((k) => [...new Array(k).fill(1 / 6), diagonal]),
      b: stages.map(() => '1/6'),
    });
    return expectAgreement(
      roughCase([8, 6], ['periodic', 'wall'], 1e-3, { tableau: { explicit: half(0), implicit: half(0.2) } }),
      backends.gpu,
    );
  });

  test('with a tableau of type CK that is not stiffly accurate', () => {
    const tableau = { explicit: { a: [[], [0.5]], b: [0, 1] }, implicit: { a: [[], [0, 0.5]], b: [0, 1] }, order: 2 };
    return expectAgreement(roughCase([8, 6], ['periodic', 'wall'], 1e-3, { tableau }), backends.gpu);
  });
});
