/** A case in the browser's history. Its text is in the address, and the rest survives a reload too. */
export interface Entry {
  /** Under which its draft and its run are kept. */
  name: string;
  /** Of the files that were dropped for it: see file-store.ts. */
  fileKeys?: string[];
  /** An entry of release 0.2.0 has the files themselves. */
  files?: File[];
}

const TRAIL_VERSION = 1;

export function newName(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}

/** Undefined where an address was typed or followed. */
export function presentEntry(): Entry | undefined {
  return history.state?.version === TRAIL_VERSION ? history.state : undefined;
}

export function writeEntry({ name, fileKeys }: Entry, link: string, how: 'pushState' | 'replaceState'): void {
  try {
    history[how]({ version: TRAIL_VERSION, name, fileKeys }, '', link);
  } catch {
    // Safari refuses too many changes in a short time. The next one brings the address up to date.
  }
}

/** Text in the editor that has not been applied, and the changes that controls have made while it could not take them. */
export interface Draft {
  text: string;
  owed: Record<string, unknown>[];
}

const keyOf = (name: string): string => `allmach ${TRAIL_VERSION} draft ${name}`;

/** Where a page may store nothing, drafts last until it is reloaded. */
const drafts = new Map<string, Draft | undefined>();

export function saveDraft(name: string, draft?: Draft): void {
  drafts.set(name, draft);
  try {
    if (draft) sessionStorage.setItem(keyOf(name), JSON.stringify(draft));
    else sessionStorage.removeItem(keyOf(name));
  } catch {
    // It is in `drafts`.
  }
}

export function savedDraft(name: string): Draft | undefined {
  try {
    return drafts.get(name) ?? JSON.parse(sessionStorage.getItem(keyOf(name)) ?? '');
  } catch {
    return undefined;
  }
}
