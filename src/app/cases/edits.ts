import type { Overrides } from '../../case/parse';
import type { Case } from '../../case/schema';
import { isGroup, type Group } from '../../case/tolerate';

/** A change that is worked out from the keys of the latest text, which may be ahead of the case on the page. */
export type Edit = (document: Group) => Overrides;

/** The keys of a case whose entries have names. */
export type Listing = 'bodies' | 'probes' | 'springs' | 'levees' | 'sections' | 'culverts';

export const entriesIn = (document: Group, key: string): Group => (isGroup(document[key]) ? document[key] : {});

/** Under a name that is free in the text, and in the case that is `shown`, whose curves it would else inherit. */
export function withEntry(shown: Case, key: Listing, stem: string, entry: unknown): Edit {
  return (document) => {
    const taken = { ...shown[key], ...entriesIn(document, key) };
    let name = stem;
    for (let number = 2; Object.hasOwn(taken, name); number++) name = `${stem}${number}`;
    return { [`${key}.${name}`]: entry };
  };
}

export function withoutEntries(key: Listing, names: string[]): Edit {
  return (document) =>
    Object.keys(entriesIn(document, key)).every((name) => names.includes(name))
      ? { [key]: null }
      : Object.fromEntries(names.map((name) => [`${key}.${name}`, null]));
}

/** Gives `let` a number, and so the page a slider, unless it has that name already. */
export function withConstant(name: string, value: number): Edit {
  return (document) => (name in entriesIn(document, 'let') ? {} : { [`let.${name}`]: value });
}

/** A place that is a formula stays one. */
export function withBodyMoved(name: string, shift: number[]): Edit {
  return (document) => {
    const body = entriesIn(document, 'bodies')[name];
    if (!isGroup(body)) return {};
    const moved = (Array.isArray(body.translate) ? body.translate : shift.map(() => 0)).map((place, axis) => {
      if (!shift[axis]) return place;
      return typeof place === 'number' ? Number((place + shift[axis]).toPrecision(12)) : `${shift[axis]} + (${place})`;
    });
    return { [`bodies.${name}.translate`]: moved };
  };
}

export function together(...edits: Edit[]): Edit {
  return (document) => Object.assign({}, ...edits.map((edit) => edit(document)));
}
