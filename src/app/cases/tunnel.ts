import { extent as extentOf, max, min, range } from 'd3-array';
import { InputError } from '../../common/errors';
import { extent, type Extent } from '../../common/field';
import { minus, norm } from '../../common/vector';
import { boundsOfRing } from '../../mesh/shapes/rings';
import type { BodyFile } from '../../mesh/shapes/shape';
import { SIDE_NAMES } from '../../model/sides';
import { editCaseText } from './case-text';
import { roundedTo } from './drawing';

export interface DroppedShape {
  /** Of its body. */
  name: string;
  file: string;
  body: BodyFile;
}

/** In 2D and in 3D: the cells of the focus, how fast those outside grow, and how many sizes of the shape away the sides are. */
const TUNNELS = {
  software: { cells: [2200, 4000], growth: [1.18, 1.4], distance: [10, 4] },
  hardware: { cells: [30_000, 400_000], growth: [1.08, 1.15], distance: [20, 6] },
};

/** The focus holds the shape at any angle up to this many degrees, with this room round it and behind it. */
export const MOST_ANGLE = 25;
const ROOM = { round: 0.12, behind: 0.6 };

/** From this Reynolds number on the fluid slips, as no grid here could resolve its boundary layer. */
export const INVISCID_REYNOLDS = 1e6;

export const short = (value: number, digits = 4): number => Number(value.toPrecision(digits));

/** In the coordinates of its file. A picture has its pixels for those, from the lower left. */
function boundsOf({ file, body }: DroppedShape): Extent[] {
  if ('triangles' in body) return [0, 1, 2].map((axis) => extent(body.triangles.filter((_, i) => i % 3 === axis)));
  if (!('darkness' in body)) return boundsOfRing('rings' in body ? body.rings.flat() : body.polygons.flat(2));
  const { darkness, width } = body;
  const dark = range(darkness.length).filter((pixel) => darkness[pixel] > 0.5);
  if (dark.length === 0) throw new InputError(`${file} has no dark pixels. Draw the body in black on white`);
  const places = [
    (pixel: number) => pixel % width,
    (pixel: number) => darkness.length / width - 1 - Math.floor(pixel / width),
  ];
  return places
    .map((placeOf) => extentOf(dark, placeOf))
    .map(([lowest, last]) => ({ lowest: lowest!, highest: last! + 1 }));
}

/** Shapes that come together are parts of one, and keep their places. */
export function boundsOfAll(shapes: DroppedShape[]): Extent[] {
  const all = shapes.map(boundsOf);
  const holds = (outer: Extent[], inner: Extent[]): boolean =>
    inner.every(
      ({ lowest, highest }, axis) =>
        Math.abs(lowest + highest - outer[axis].lowest - outer[axis].highest) <
        (outer[axis].highest - outer[axis].lowest) / 2,
    );
  all.forEach((own, i) => {
    const other = all.findIndex(
      (each, j) => j < i && (each.length !== own.length || (holds(each, own) && holds(own, each))),
    );
    if (other >= 0)
      throw new InputError(
        `${shapes[other].file} and ${shapes[i].file} are not parts of one shape, side by side. Drop one at a time`,
      );
  });
  return all[0].map((_, axis) => ({
    lowest: min(all, (own) => own[axis].lowest)!,
    highest: max(all, (own) => own[axis].highest)!,
  }));
}

/** The text of a case that has these shapes in an open stream. They are scaled to a length of 1, and turn about their middle. */
export function tunnelFor(shapes: DroppedShape[], isOnHardware: boolean): string {
  const bounds = boundsOfAll(shapes);
  const [{ body: first }] = shapes;
  const chord = shapes.length === 1 && 'rings' in first ? first.chord : undefined;
  const lengths = bounds.map(({ lowest, highest }) => highest - lowest);
  const length = chord ? norm(minus(chord[1], chord[0])) : Math.max(lengths[0], lengths[1]);
  if (!(length > 0)) throw new InputError(`${shapes[0].file} has no extent along x or y`);
  const sizes = lengths.map((each) => each / length);
  const { cells, growth, distance } = TUNNELS[isOnHardware ? 'hardware' : 'software'];
  const kind = sizes.length - 2;
  const turned = Math.sin((MOST_ANGLE * Math.PI) / 180);
  const reach = sizes.map((size, axis) => (size + turned * (sizes[1 - axis] ?? 0)) / 2 + ROOM.round);
  const lower = reach.map((each) => short(-each, 2));
  const upper = reach.map((each, axis) => short(each + (axis ? 0 : ROOM.behind), 2));
  const volume = minus(upper, lower).reduce((product, side) => product * side);
  const far = short(distance[kind] * Math.max(...sizes), 2);
  const velocity = sizes.map((_, axis) => Number(axis === 0));
  const pose = {
    origin: bounds.map(({ lowest, highest }) => roundedTo((lowest + highest) / 2, length / 1000)),
    scale: short(1 / length, 6),
    rotate: '-angleOfAttack',
    reference: { length: 1 },
  };
  const unit = chord ? 'chords' : `units of ${short(length)} in the file, which is the size of the shape`;
  const keys = {
    title: `${shapes.map(({ file }) => file).join(' and ')} in a wind tunnel`,
    description:
      'The stream comes from the left, and a positive angle lifts the nose. Try a finer grid before you trust a number.',
    units: `Lengths are in ${unit}, and speeds in that of the stream.`,
    'let.angleOfAttack': chord ? 4 : 0,
    'let.reynolds': chord ? 1000 : 100,
    'let.machNumber': 0,
    gamma: 1.4,
    mach: 'machNumber*sqrt(gamma)',
    viscosity: `reynolds < ${INVISCID_REYNOLDS} ? 1/reynolds : 0`,
    'grid.lower': sizes.map(() => -far),
    'grid.upper': sizes.map(() => far),
    'grid.focus': {
      lower,
      upper,
      spacing: short((volume / cells[kind]) ** (1 / sizes.length), 2),
      growth: growth[kind],
    },
    ...Object.fromEntries(
      SIDE_NAMES.slice(0, 2 * sizes.length).map((side) => [`sides.${side}`, { type: 'farfield', velocity }]),
    ),
    ...Object.fromEntries(shapes.map(({ name, file }) => [`bodies.${name}`, { file, ...pose }])),
    initial: { density: 1, velocity },
    scheme: { shocks: true },
    time: { end: 30 },
  };
  return editCaseText('version: 1', keys);
}
