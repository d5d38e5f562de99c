import { createCanvas, loadImage } from '@napi-rs/canvas';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodePng } from '../src/cli/support/png';
import { SEED } from './support';

test('another decoder reads from a PNG the pixels that went in', () =>
  fc.assert(
    fc.asyncProperty(
      fc.uint8Array({ minLength: 120, maxLength: 120 }),
      fc.constantFrom(1, 5, 30),
      async (bytes, width) => {
        const [data, height] = [Uint8ClampedArray.from(bytes, (byte, i) => (i % 4 === 3 ? 255 : byte)), 30 / width];
        const pen = createCanvas(width, height).getContext('2d');
        pen.drawImage(await loadImage(await encodePng({ width, height, data })), 0, 0);
        expect([...pen.getImageData(0, 0, width, height).data]).toEqual([...data]);
      },
    ),
    { seed: SEED, numRuns: 20 },
  ));
