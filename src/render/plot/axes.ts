import { range, ticks, tickStep } from 'd3-array';
import type { Extent } from '../../common/field';
import { formatNumber } from '../../common/format';

export type Pen = CanvasRenderingContext2D;

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Style {
  font: string;
  paper: string;
  ink: string;
  faint: string;
  rule: string;
}

/** The command registers a font under this name; a page has its own. */
export const PRINT_FONT = 'allmach-print';

export const PRINT_STYLE: Style = {
  font: `${PRINT_FONT}, sans-serif`,
  paper: '#fff',
  ink: '#16191d',
  faint: '#59616b',
  rule: '#e4e7eb',
};

export interface Axis extends Extent {
  label: string;
  logarithmic?: boolean;
  /** By default round numbers. */
  ticks?: number[];
}

/** How far along an axis a value lies, from 0 to 1. */
export function shareOf({ lowest, highest, logarithmic }: Omit<Axis, 'label'>, value: number): number {
  return logarithmic ? Math.log(value / lowest) / Math.log(highest / lowest) : (value - lowest) / (highest - lowest);
}

export function labelledTicks(axis: Omit<Axis, 'label'>, count: number): { share: number; text: string }[] {
  const { lowest, highest } = axis;
  const labelled = (values: number[], text: (value: number) => string): ReturnType<typeof labelledTicks> =>
    values.map((value) => ({ share: shareOf(axis, value), text: text(value).replace(/^-/, '−') }));
  if (axis.ticks) return labelled(axis.ticks, (value) => formatNumber(value));

  const first = Math.ceil(Math.log10(lowest));
  const last = Math.floor(Math.log10(highest));
  if (axis.logarithmic && last > first) {
    const powers = range(first, last + 1, Math.ceil((last - first) / (count + 2))).map((power) => 10 ** power);
    return labelled(powers, (value) =>
      first < -2 || last > 4 ? value.toExponential(0).replace('+', '') : formatNumber(value),
    );
  }
  if (axis.logarithmic && highest > 5 * lowest) {
    const round = range(first - 1, last + 1).flatMap((power) => [1, 2, 5].map((digit) => digit * 10 ** power));
    return labelled(
      round.filter((value) => value >= lowest && value <= highest),
      (value) => formatNumber(value),
    );
  }
  // One tick alone would give no scale.
  while (count < 10 && ticks(lowest, highest, count).length < 2) count++;
  const step = tickStep(lowest, highest, count);
  const size = Math.max(Math.abs(lowest), Math.abs(highest));
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  // An exponent would only lengthen map coordinates.
  const hasExponent = size < 2e-3 || size >= 1e9 || (size >= 1e5 && step > size / 100);
  const text = (value: number): string =>
    value === 0
      ? '0'
      : hasExponent
        ? Number(value.toPrecision(14)).toExponential().replace('+', '')
        : value.toFixed(decimals);
  return labelled(ticks(lowest, highest, count), text);
}

interface Lettering {
  size?: number;
  align?: CanvasTextAlign;
  faint?: boolean;
  bold?: boolean;
  maxWidth?: number;
}

export function write(pen: Pen, style: Style, text: string, x: number, y: number, lettering: Lettering = {}): void {
  const { size = 11, align = 'center', faint, bold, maxWidth = Infinity } = lettering;
  pen.font = `${bold ? 600 : 400} ${size}px ${style.font}`;
  pen.fillStyle = faint ? style.faint : style.ink;
  pen.textAlign = align;
  pen.textBaseline = 'middle';
  let shown = text.slice(0, 400);
  while (shown.length > 1 && pen.measureText(shown).width > maxWidth) shown = `${shown.slice(0, -2)}…`;
  pen.fillText(shown, x, y);
}

export function stroke(pen: Pen, colour: string, x0: number, y0: number, x1: number, y1: number): void {
  pen.strokeStyle = colour;
  pen.lineWidth = 1;
  pen.beginPath();
  pen.moveTo(x0, y0);
  pen.lineTo(x1, y1);
  pen.stroke();
}

export function drawBorder(pen: Pen, style: Style, { left, top, width, height }: Box): void {
  pen.strokeStyle = style.faint;
  pen.lineWidth = 1;
  pen.strokeRect(left - 0.5, top - 0.5, width + 1, height + 1);
}

/** The room that a tick gets along x: at least so much, and so much for each letter of the longest. Round steps may give a third less. */
const ROOM = { tick: 75, letter: 12 };

export const upwardTicks = (y: Axis, height: number): ReturnType<typeof labelledTicks> =>
  labelledTicks(y, Math.max(2, Math.floor(height / 55)));

/** The frame round `box`, with ticks and labels outside it. `ruled` carries the ticks across. */
export function drawAxes(pen: Pen, style: Style, box: Box, x: Axis, y: Axis, ruled = false): void {
  const right = box.left + box.width;
  const bottom = box.top + box.height;
  const ticksAcross = (room: number): ReturnType<typeof labelledTicks> =>
    labelledTicks(x, Math.max(2, Math.floor(box.width / room)));
  const longest = Math.max(0, ...ticksAcross(ROOM.tick).map(({ text }) => text.length));
  for (const { share, text } of ticksAcross(Math.max(ROOM.tick, ROOM.letter * longest))) {
    const at = box.left + share * box.width;
    if (ruled) stroke(pen, style.rule, at, box.top, at, bottom);
    stroke(pen, style.faint, at, bottom, at, bottom + 5);
    write(pen, style, text, at, bottom + 14, { faint: true });
  }
  let widest = 0;
  for (const { share, text } of upwardTicks(y, box.height)) {
    const at = bottom - share * box.height;
    if (ruled) stroke(pen, style.rule, box.left, at, right, at);
    stroke(pen, style.faint, box.left - 5, at, box.left, at);
    write(pen, style, text, box.left - 8, at, { faint: true, align: 'right' });
    widest = Math.max(widest, pen.measureText(text).width);
  }
  drawBorder(pen, style, box);
  write(pen, style, x.label, box.left + box.width / 2, bottom + 31, { size: 12 });
  pen.save();
  pen.translate(Math.max(6, box.left - widest - 20), box.top + box.height / 2);
  if (y.label.length > 2) pen.rotate(-Math.PI / 2);
  write(pen, style, y.label, 0, 0, { size: 12 });
  pen.restore();
}
