import type { Expression } from './tree';

/** A helper that stands for the signed distance from the point (x, y, z) to a shape: negative inside, and 0 on it. */
export interface ShapeHelper {
  /** For the message when the arguments do not fit. */
  usage: string;
  takes(count: number): boolean;
  expand(given: Expression[]): Expression;
}

type Term = Expression | number;

const node = (term: Term): Expression => (typeof term === 'number' ? { kind: 'number', value: term } : term);

/** With more than two operands it is applied again, as in a + b + c. */
const folding =
  (name: string) =>
  (...terms: Term[]): Expression =>
    terms.map(node).reduce((left, right) => ({ kind: 'operation', name, operands: [left, right] }));
const [add, subtract, multiply, divide, least, most, length] = ['+', '-', '*', '/', 'min', 'max', 'hypot'].map(folding);
const call = (name: string, ...terms: Term[]): Expression => ({ kind: 'operation', name, operands: terms.map(node) });
const clamp = (term: Term): Expression => least(most(term, 0), 1);

const POINT = ['x', 'y', 'z'].map((name): Expression => ({ kind: 'variable', name }));

function ball(given: Expression[]): Expression {
  return subtract(
    length(...given.slice(0, -1).map((centre, axis) => subtract(POINT[axis], centre))),
    given[given.length - 1],
  );
}

function box(corners: Expression[]): Expression {
  const beyond = corners.slice(0, corners.length / 2).map((from, axis) => {
    const to = corners[corners.length / 2 + axis];
    return most(subtract(least(from, to), POINT[axis]), subtract(POINT[axis], most(from, to)));
  });
  return add(length(...beyond.map((part) => most(part, 0))), least(most(...beyond), 0));
}

/** For each of the first edges between these corners: the square of the distance to it, and whether a ray along x crosses it. */
function edgesOf(given: Expression[], count: number): Record<'square' | 'isCrossed', Expression>[] {
  return Array.from({ length: count }, (_, i) => {
    const [x0, y0, x1, y1] = [0, 1, 2, 3].map((k) => given[(2 * i + k) % given.length]);
    const alongX = subtract(x1, x0);
    const alongY = subtract(y1, y0);
    const x = subtract(POINT[0], x0);
    const y = subtract(POINT[1], y0);
    const lengthSquared = most(add(multiply(alongX, alongX), multiply(alongY, alongY)), 1e-300);
    const share = clamp(divide(add(multiply(x, alongX), multiply(y, alongY)), lengthSquared));
    const spans = call('!=', call('>', y0, POINT[1]), call('>', y1, POINT[1]));
    return {
      square: add(
        ...[subtract(x, multiply(share, alongX)), subtract(y, multiply(share, alongY))].map((part) =>
          multiply(part, part),
        ),
      ),
      isCrossed: call('choose', spans, call('<', x, divide(multiply(y, alongX), alongY)), 0),
    };
  });
}

const nearestOf = (edges: ReturnType<typeof edgesOf>): Expression =>
  call('sqrt', least(...edges.map(({ square }) => square)));

/** A line through the points, with round ends. */
function stroke([width, ...points]: Expression[]): Expression {
  return subtract(nearestOf(edgesOf(points, points.length / 2 - 1)), divide(width, 2));
}

/** The distance to the nearest edge. It is negative if a ray along x crosses an odd number of edges. */
function polygon(given: Expression[]): Expression {
  const edges = edgesOf(given, given.length / 2);
  const isInside = call('mod', add(...edges.map(({ isCrossed }) => isCrossed)), 2);
  return multiply(nearestOf(edges), subtract(1, multiply(2, isInside)));
}

/** Half the thickness of a four-digit section, over five times the greatest, by the powers ½, 1, 2, 3 and 4. The trailing edge is closed. */
const NACA_THICKNESS = [0.2969, -0.126, -0.3516, 0.2843, -0.1036];

/** The distance from the camber line, less the half thickness there. That is the true distance only near the surface. */
function naca([digits, noseX, noseY, chord, degrees = node(0)]: Expression[]): Expression {
  const camber = divide(call('floor', divide(digits, 1000)), 100);
  const crest = most(divide(call('mod', call('floor', divide(digits, 100)), 10), 10), 1e-9);
  const [cos, sin] = ['cos', 'sin'].map((name) => divide(call(name, multiply(degrees, Math.PI / 180)), chord));
  const x = subtract(POINT[0], noseX);
  const y = subtract(POINT[1], noseY);
  const along = subtract(multiply(x, cos), multiply(y, sin));
  const above = add(multiply(x, sin), multiply(y, cos));

  // The camber line is two parabolas that meet at the crest.
  const camberLine = (at: Expression): { height: Expression; slope: Expression } => {
    const span = call('choose', call('<', at, crest), crest, subtract(1, crest));
    const share = divide(subtract(at, crest), span);
    return {
      height: multiply(camber, subtract(1, call('pow', share, 2))),
      slope: divide(multiply(-2, camber, share), span),
    };
  };
  const { height, slope } = camberLine(clamp(along));
  const rise = add(subtract(along, clamp(along)), multiply(subtract(above, height), slope));
  const foot = clamp(add(clamp(along), divide(rise, add(1, call('pow', slope, 2)))));
  const [root, ...powers] = NACA_THICKNESS;
  const outline = add(
    multiply(root, call('sqrt', foot)),
    powers.reduceRight<Term>((inner, weight) => multiply(foot, add(weight, inner)), 0),
  );
  const distance = length(subtract(along, foot), subtract(above, camberLine(foot).height));
  return multiply(chord, subtract(distance, multiply(divide(call('mod', digits, 100), 20), outline)));
}

export const SHAPES = new Map<string, ShapeHelper>([
  ['circle', { usage: 'x, y, radius', takes: (count) => count === 3, expand: ball }],
  ['sphere', { usage: 'x, y, z, radius', takes: (count) => count === 4, expand: ball }],
  [
    'box',
    { usage: 'two opposite corners, as in x0, y0, x1, y1', takes: (count) => [2, 4, 6].includes(count), expand: box },
  ],
  [
    'polygon',
    { usage: 'x and y of three or more corners', takes: (count) => count >= 6 && count % 2 === 0, expand: polygon },
  ],
  [
    'stroke',
    {
      usage: 'the width, then x and y of two or more points',
      takes: (count) => count >= 5 && count % 2 === 1,
      expand: stroke,
    },
  ],
  [
    'naca',
    {
      usage: 'four digits, x and y of the nose, the chord, and the angle of attack in degrees if any',
      takes: (count) => count === 4 || count === 5,
      expand: naca,
    },
  ],
]);
