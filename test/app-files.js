import { range } from 'd3-array';

/** As the text of an STL file. By default it is a part in millimetres, far from the origin. */
export function octahedron(radius = 20, centre = [500, 300, 70]) {
  const corner = (axis, sign) => centre.with(axis, centre[axis] + radius * sign).join(' ');
  const facets = range(8).map((i) => [0, 1, 2].map((axis) => `vertex ${corner(axis, (i >> axis) & 1 ? 1 : -1)}`));
  const text = facets.map((facet) => `facet normal 0 0 0\nouter loop\n${facet.join('\n')}\nendloop\nendfacet`);
  return `solid\n${text.join('\n')}\nendsolid`;
}

/** As an ESRI grid: 640 m of a valley that falls to the east, in map coordinates. */
export function valley() {
  const rows = range(16).map((j) =>
    range(64)
      .map((i) => 300 - 0.1 * i + 0.5 * Math.abs(j - 7.5))
      .join(' '),
  );
  return `ncols 64\nnrows 16\nxllcorner 500000\nyllcorner 4100000\ncellsize 10\n${rows.join('\n')}`;
}
