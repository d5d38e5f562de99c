import { THREADS, LOG_LENGTH, type AccessSite } from './instrument';

/** A GPU moves memory in sectors of this many bytes. */
const SECTOR = 32;

/** Workgroup memory has so many banks of four bytes, and serves one word of each at a time. */
const BANKS = 32;

/** One load or store, as the threads of a group make it together. */
export interface Access extends AccessSite {
  indices: { thread: number; index: number }[];
}

/** Gathers the logs of the threads: their n-th visits of a site are one access. */
export function accessesOf(log: Uint32Array, sites: AccessSite[]): Access[] {
  const accesses = new Map<string, Access>();
  for (let row = 0; row < log.length / (2 * LOG_LENGTH); row++) {
    const visits = sites.map(() => 0);
    for (let at = 2 * row * LOG_LENGTH; at < 2 * (row + 1) * LOG_LENGTH && log[at] !== 0; at += 2) {
      const site = log[at] - 1;
      const key = [Math.floor(row / THREADS), site, visits[site]++].join();
      if (!accesses.has(key)) accesses.set(key, { ...sites[site], indices: [] });
      accesses.get(key)!.indices.push({ thread: row % THREADS, index: log[at + 1] });
    }
  }
  return [...accesses.values()];
}

/** The bytes of the sectors that an access to a buffer moves, and how many of them its threads ask for. */
export function trafficOf({ indices, elementBytes }: Access): { moved: number; useful: number } {
  const moved = SECTOR * new Set(indices.map(({ index }) => Math.floor((index * elementBytes) / SECTOR))).size;
  return { moved, useful: Math.min(moved, indices.length * elementBytes) };
}

/** How many turns an access to workgroup memory takes, over the fewest possible. Wide elements go a part of the threads at a time. */
export function bankConflictOf({ indices, elementBytes }: Access): number {
  const atOnce = (4 * BANKS) / elementBytes;
  const elements = new Map<string, Set<number>>();
  for (const { thread, index } of indices) {
    const key = [Math.floor(thread / atOnce), index % atOnce].join();
    elements.set(key, (elements.get(key) ?? new Set<number>()).add(index));
  }
  return Math.max(...[...elements.values()].map(({ size }) => size));
}
