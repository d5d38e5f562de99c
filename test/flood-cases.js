import fc from 'fast-check';
import { NOISE, water } from './terrain-cases';

export const FREE = { type: 'outflow', free: true };

/** Dry, in metres and seconds. */
export const dryLand = (cells, upper, more) => water(cells, upper, { initial: { depth: 0 }, ...more });

/**
 * A rough valley 200 m long at 3,000 m, which falls along `axis` towards its upper side, or its lower one if `isMirrored`.
 * `parts` names what brings water, or acts on it.
 */
export function valley({ cells: [along, across], parts, axis = 0, isMirrored = false, manning = 0.04 }) {
  const turned = (pair) => (axis === 0 ? pair : pair.toReversed());
  const place = (down, aside) => turned([isMirrored ? 200 - down : down, aside]);
  const [name, other] = turned(['x', 'y']);
  const [head, foot] = (isMirrored ? ['Upper', 'Lower'] : ['Lower', 'Upper']).map((end) => name + end);
  const rubble = NOISE.replaceAll('x', 'down')
    .replaceAll('y', 'aside')
    .replaceAll(/\b\d{4}\b/g, '$&e-4');
  const keys = {
    river: { sides: { [head]: { type: 'inflow', discharge: 'min(20, 2 + t)', between: [31, 72] } } },
    exit: { sides: { [foot]: FREE } },
    gauged: {
      sides: {
        [foot]: {
          type: 'outflow',
          rating: [
            [2997, 0],
            [2999, 5],
            [3001, 60],
          ],
        },
      },
    },
    sea: { sides: { [foot]: { type: 'outflow', surface: '2998.5 + min(1.5, t/20)' } } },
    pond: { initial: { surface: 'max(bed, 3001*(down < 61))' } },
    storm: { rain: '2e-3*(1 + down/200)' },
    soak: { rain: -1e-3 },
    well: { springs: { well: { at: place(91, 47), discharge: 6 } } },
    pipe: { culverts: { pipe: { from: place(13, 52), to: place(151, 58), area: 2 } } },
    house: { bodies: { house: { distance: 'hypot(down - 70, aside - 40) - 17' } } },
    dye: { tracers: { dye: 'down < 33' } },
  };
  const chosen = parts.map((part) => keys[part]);
  return dryLand(turned([along, across]), turned([200, 100]), {
    let: { down: isMirrored ? `200 - ${name}` : name, aside: other },
    bed: `3000 - down/100 + ((aside - 50)/30)^2 + 0.4*${rubble}`,
    manning,
    ...Object.assign({}, ...chosen),
    sides: Object.assign({}, ...chosen.map(({ sides }) => sides)),
    sections: { middle: [place(100, 0), place(100, 100)] },
    time: { end: 1e4, maxStep: 5 },
  });
}

const oneOrNone = (...names) => fc.subarray(names, { maxLength: 1 });

/** The argument of `valley`. */
export const anyValley = fc.record({
  cells: fc.constantFrom([14, 7], [17, 9]),
  manning: fc.constantFrom(0, 0.04),
  parts: fc
    .tuple(
      fc.subarray(['river', 'pond', 'well'], { minLength: 1 }),
      oneOrNone('exit', 'gauged', 'sea'),
      oneOrNone('storm', 'soak'),
      fc.subarray(['pipe', 'house', 'dye']),
    )
    .map((lists) => lists.flat()),
});

/** Between them they have every part. */
export const BUSY_VALLEYS = [
  ['river', 'exit', 'storm', 'house', 'pipe'],
  ['pond', 'gauged', 'soak', 'dye'],
  ['well', 'sea', 'pond', 'pipe'],
];
