const FILES = import.meta.glob<string>('./*.[ch]', { query: '?raw', import: 'default', eager: true });

/** Our programs for Basilisk, by their file names. Basilisk itself is not part of allmach. */
export const BASILISK_DRIVERS = Object.entries(FILES).map(([path, text]) => ({ name: path.slice('./'.length), text }));
