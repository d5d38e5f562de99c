import { closest } from 'fastest-levenshtein';

/** The valid name that is fewest edits from a mistyped one, whatever the letter case. */
export function nearest(mistyped: string, valid: readonly string[]): string {
  const lowered = valid.map((name) => name.toLowerCase());
  const typed = mistyped.slice(0, 100).toLowerCase();
  // An abbreviation is many edits from its word.
  const containing = lowered.filter((name) => typed.length >= 3 && name.includes(typed));
  return valid[lowered.indexOf(closest(typed, containing.length > 0 ? containing : lowered))];
}
