import { rootOf } from './roots';

/** Goutal and Maurel's steady flows over a bump, from Bernoulli's law and, at a jump, the balance of momentum. */

const GRAVITY = 9.81;
const CREST = 10;

const bedAt = (x: number): number => Math.max(0, 0.2 - 0.05 * (x - CREST) ** 2);

export interface BumpFlow {
  depthAt(x: number): number;
  /** Where the hydraulic jump stands, if there is one. */
  jump?: number;
}

/** `outlet` is the depth at the outflow. A stream that is still supercritical there ignores it. */
export function bumpFlow(discharge: number, outlet: number): BumpFlow {
  const critical = Math.cbrt(discharge ** 2 / GRAVITY);
  const energy = (depth: number): number => depth + discharge ** 2 / (2 * GRAVITY * depth ** 2);
  const thrust = (depth: number): number => discharge ** 2 / depth + (GRAVITY * depth ** 2) / 2;
  const slow = (head: number, x: number): number => rootOf((depth) => energy(depth) + bedAt(x) - head, critical, head);
  const fast = (head: number, x: number): number => rootOf((depth) => head - energy(depth) - bedAt(x), 0, critical);

  const outletHead = energy(outlet);
  const leastHead = energy(critical) + bedAt(CREST);
  if (outletHead >= leastHead) return { depthAt: (x) => slow(outletHead, x) };

  const choked = (x: number): number => (x < CREST ? slow : fast)(leastHead, x);
  const surplus = (x: number): number => thrust(slow(outletHead, x)) - thrust(choked(x));
  const foot = CREST + 2;
  if (surplus(foot) < 0) return { depthAt: choked };
  const jump = rootOf(surplus, CREST, foot);
  return { depthAt: (x) => (x < jump ? choked(x) : slow(outletHead, x)), jump };
}
