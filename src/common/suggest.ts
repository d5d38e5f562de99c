import { closest, distance } from 'fastest-levenshtein';

/** The valid name that a mistyped one is close to, whatever the letter case. Undefined if it is far from all. */
export function nearest(mistyped: string, valid: readonly string[]): string | undefined {
  const lowered = valid.map((name) => name.toLowerCase());
  const typed = mistyped.slice(0, 100).toLowerCase();
  // A part of a name, or a name with more to it, is many edits from that name.
  const overlapping = lowered.filter(
    (name) => Math.min(typed.length, name.length) >= 3 && (name.includes(typed) || typed.startsWith(name)),
  );
  const best = closest(typed, overlapping.length > 0 ? overlapping : lowered) ?? '';
  const isClose =
    overlapping.length > 0 ||
    distance(typed, best) <= Math.max(1, Math.round(typed.length / 3), typed.length > 3 ? 2 : 0);
  return isClose ? valid[lowered.indexOf(best)] : undefined;
}

/** For the end of a message: the name that was likely meant, or else all that are valid. */
export function suggest(mistyped: string, valid: readonly string[]): string {
  const meant = nearest(mistyped, valid);
  return meant === undefined ? `there are ${valid.join(', ')}` : `did you mean "${meant}"?`;
}
