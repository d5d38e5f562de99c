/** A rotation about the origin. Both directions work in place, on three coordinates, or on two if it is about z. */
export interface Rotation {
  forth(point: number[]): void;
  back(point: number[]): void;
}

/** By these degrees about x, y and z in turn, each anticlockwise as seen from the tip of its axis. One angle is about z. */
export function rotationOf(angles: number[]): Rotation {
  // Right angles are exact, so that a face which lies along the grid stays so.
  const turns = (angles.length === 1 ? [0, 0, ...angles] : angles).flatMap((degrees, axis) => {
    const [cos, sin] = [Math.cos, Math.sin]
      .map((wave) => wave((degrees * Math.PI) / 180))
      .map((value) => (degrees % 90 === 0 ? Math.round(value) : value));
    return degrees === 0 ? [] : [{ cos, sin, first: (axis + 1) % 3, second: (axis + 2) % 3 }];
  });
  const turn = (point: number[], { cos, sin, first, second }: (typeof turns)[number], way: number): void => {
    const a = point[first];
    const b = point[second];
    point[first] = cos * a - way * sin * b;
    point[second] = way * sin * a + cos * b;
  };
  return {
    forth(point) {
      for (const each of turns) turn(point, each, 1);
    },
    back(point) {
      for (let i = turns.length - 1; i >= 0; i--) turn(point, turns[i], -1);
    },
  };
}
