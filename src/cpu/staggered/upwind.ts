/** Koren's limiter: the rise from a value to the face ahead, from its rises `behind` and `ahead`. It is of third order, and makes no new extremum. */
export function koren(behind: number, ahead: number): number {
  const sign = Math.sign(ahead);
  return sign * Math.max(0, Math.min(sign * behind, sign * ahead, (sign * (behind + 2 * ahead)) / 6));
}

/**
 * The value that a flow carries from `line[i]` towards `line[i + s]`, to fifth order or `limited`. It may read so many values
 * `upstream` and `downstream` of the place between the two, and is of lower order where they are few.
 */
export function upwind(
  line: Float64Array,
  i: number,
  s: number,
  upstream: number,
  downstream: number,
  limited: boolean,
): number {
  const behind = line[i - s];
  const own = line[i];
  const ahead = line[i + s];
  if (upstream === 0) return ahead;
  if (downstream === 0) return own;
  if (upstream === 1) return (own + ahead) / 2;
  if (limited) return own + koren(own - behind, ahead - own);
  if (upstream === 2 || downstream === 1) return (5 * own + 2 * ahead - behind) / 6;
  return (2 * line[i - 2 * s] - 13 * behind + 47 * own + 27 * ahead - 3 * line[i + 2 * s]) / 60;
}
