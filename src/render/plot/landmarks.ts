import { write, type Box, type Pen, type Style } from './axes';

/** A named point or line on a map. */
export interface Landmark {
  label: string;
  kind: 'gauge' | 'spring' | 'section' | 'culvert' | 'levee';
  points: number[][];
}

export const LANDMARK_COLOURS: Record<Landmark['kind'], string> = {
  gauge: '#d7191c',
  spring: '#00a05a',
  section: '#d7191c',
  culvert: '#16191d',
  levee: '#8a4b12',
};

const LABEL = { size: 11, height: 13, gap: 7 };

function drawSymbol(pen: Pen, style: Style, { kind, points }: Landmark): void {
  pen.beginPath();
  if (points.length === 1) pen.arc(points[0][0], points[0][1], 1.8, 0, 2 * Math.PI);
  else for (const [x, y] of points) pen.lineTo(x, y);
  const width = points.length === 1 ? 3.8 : kind === 'levee' ? 3 : 1.6;
  pen.strokeStyle = style.paper;
  pen.lineWidth = width + 2.4;
  pen.stroke();
  pen.strokeStyle = LANDMARK_COLOURS[kind];
  pen.lineWidth = width;
  pen.stroke();
}

const overlap = (a: Box, b: Box): boolean =>
  a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;

/** Beside one of the points, within the map and clear of what is `taken`, if there is such a place. */
function placeLabel(map: Box, points: number[][], width: number, taken: Box[]): Box | undefined {
  const { height, gap } = LABEL;
  const places = points.flatMap(([x, y]) =>
    [y - height / 2, y - height - gap / 2, y + gap / 2].flatMap((top) =>
      [x + gap, x - gap - width].map((left) => ({ left, top, width, height })),
    ),
  );
  const isWithin = ({ left, top }: Box): boolean =>
    left >= map.left && left + width <= map.left + map.width && top >= map.top && top + height <= map.top + map.height;
  return places.find((place) => isWithin(place) && !taken.some((other) => overlap(place, other)));
}

/** Their points are on the page. */
export function drawLandmarks(pen: Pen, style: Style, map: Box, landmarks: Landmark[]): void {
  pen.lineJoin = pen.lineCap = 'round';
  for (const landmark of landmarks.toReversed()) drawSymbol(pen, style, landmark);
  const taken = landmarks.flatMap(({ points }) =>
    points.map(([x, y]) => ({ left: x - 4, top: y - 4, width: 8, height: 8 })),
  );
  for (const { label, points } of landmarks) {
    pen.font = `${LABEL.size}px ${style.font}`;
    const middle = [0, 1].map((axis) => (points[0][axis] + points.at(-1)![axis]) / 2);
    // From east to west, as a label goes to the right first, and should not lie over its own line.
    const place = placeLabel(
      map,
      [...points.toSorted(([a], [b]) => b - a), middle],
      pen.measureText(label).width + 4,
      taken,
    );
    if (!place) continue;
    taken.push(place);
    pen.globalAlpha = 0.8;
    pen.fillStyle = style.paper;
    pen.fillRect(place.left, place.top, place.width, place.height);
    pen.globalAlpha = 1;
    write(pen, style, label, place.left + place.width / 2, place.top + place.height / 2, { size: LABEL.size });
  }
}
