/** A number for people: at most `digits` significant digits, with an exponent when it is tiny or huge. */
export function formatNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace('e+', 'e') : String(rounded);
}

/** With at least `fewest` digits, and enough to tell it from a value that is `resolution` away. Map coordinates get no exponent. */
export function formatFinely(value: number, resolution: number, fewest = 4): string {
  const power = (size: number): number => Math.floor(Math.log10(Math.abs(size)));
  const digits = Math.min(15, Math.max(fewest, 1 + power(value) - power(resolution) || 0));
  return Math.abs(value) >= 1e6 && Math.abs(value) < 1e9
    ? String(Number(value.toPrecision(digits)))
    : formatNumber(value, digits);
}

export function formatCells(cells: readonly number[]): string {
  return cells.join(' × ');
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];
  const power = Math.min(units.length - 1, Math.max(0, Math.floor(Math.log2(bytes) / 10)));
  return `${formatNumber(bytes / 1024 ** power, 3)} ${units[power]}`;
}

export function formatDuration(seconds: number): string {
  if (seconds > 2 * 86_400) return `${formatNumber(seconds / 86_400, 2)} days`;
  if (seconds < 59.5) return `${formatNumber(seconds, 2)} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** Such as "1.504 ± 0.012": the value has the digits that its uncertainty leaves, up to five. */
export function formatEstimate(value: number, uncertainty: number): string {
  const size = Math.max(Math.abs(value), uncertainty);
  if (size === 0) return '0';
  const last = Math.max(Math.floor(Math.log10(uncertainty)) - 1, Math.floor(Math.log10(size)) - 4);
  const shown = (number: number): string =>
    last < 0 && size >= 1e-3 ? number.toFixed(-last) : formatNumber(Math.round(number / 10 ** last) * 10 ** last, 6);
  const [middle, bar] = [value, uncertainty].map(shown);
  return `${Number(middle) === 0 ? 0 : middle} ± ${Number(bar) === 0 ? formatNumber(uncertainty, 1) : bar}`;
}
