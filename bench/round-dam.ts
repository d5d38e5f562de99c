/** A column of still water on flat, dry land. */
export interface RoundDam {
  gravity: number;
  radius: number;
  depth: number;
}

/** With half as many, the depths of the race differ by 0.07% of the volume. */
const RINGS = 16_000;

const CFL = 0.9;

/** Thinner water stands still. */
const DRY_DEPTH = 1e-12;

/**
 * The depth against the radius, `time` after the dam has gone. It owes nothing to either solver of the race:
 * it is Godunov's scheme with the HLL flux, in one dimension, on thin rings that reach as far as the front can.
 */
export function roundDamBreak({ gravity, radius, depth }: RoundDam, time: number): (radius: number) => number {
  const frontSpeed = 2 * Math.sqrt(gravity * depth);
  const width = (radius + frontSpeed * time) / RINGS;
  const h = Float64Array.from({ length: RINGS }, (_, ring) => depth * Math.min(1, Math.max(0, radius / width - ring)));
  const [q, u, c] = [1, 2, 3].map(() => new Float64Array(RINGS));
  // Through the inner face of each ring, times its radius in widths.
  const [massFlux, momentumFlux] = [1, 2].map(() => new Float64Array(RINGS + 1));
  const pressure = (ring: number): number => (gravity * h[ring] ** 2) / 2;

  const steps = Math.ceil((frontSpeed * time) / (CFL * width));
  for (let step = 0; step < steps; step++) {
    for (let ring = 0; ring < RINGS; ring++) {
      if (h[ring] < DRY_DEPTH) q[ring] = 0;
      u[ring] = q[ring] / Math.max(h[ring], DRY_DEPTH);
      c[ring] = Math.sqrt(gravity * Math.max(h[ring], DRY_DEPTH));
    }
    for (let outer = 1; outer < RINGS; outer++) {
      const inner = outer - 1;
      const slow = Math.min(0, u[inner] - c[inner], u[outer] - c[outer]);
      const fast = Math.max(0, u[inner] + c[inner], u[outer] + c[outer]);
      const hll = (inside: number, outside: number, jump: number): number =>
        (outer * (fast * inside - slow * outside + fast * slow * jump)) / (fast - slow);
      massFlux[outer] = hll(q[inner], q[outer], h[outer] - h[inner]);
      momentumFlux[outer] = hll(
        q[inner] * u[inner] + pressure(inner),
        q[outer] * u[outer] + pressure(outer),
        q[outer] - q[inner],
      );
    }
    for (let ring = 0; ring < RINGS; ring++) {
      const share = time / steps / (width * (ring + 0.5));
      q[ring] += share * (momentumFlux[ring] - momentumFlux[ring + 1] + pressure(ring));
      h[ring] += share * (massFlux[ring] - massFlux[ring + 1]);
    }
  }
  return (distance) => h.at(Math.floor(distance / width)) ?? 0;
}
