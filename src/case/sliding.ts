import { mean } from 'd3-array';
import { largestMagnitude, magnitude } from '../common/field';
import type { Feet } from '../mesh/walls';
import type { Solids } from '../model/domain';
import { sampleAt } from '../model/formulas';
import { formulasOf } from './formulas';
import { refuseIf } from './refusals';
import type { Case } from './schema';

/** The share of its greatest speed at which a surface may move across itself on average, as it does at a corner. */
const MOST_ACROSS = 0.05;

/** Fills `Walls.sliding`, with the velocity at the nearest point of each surface that slides. */
export function addSliding(definition: Case, { walls, layout }: Solids, feetOf: (body: number) => Feet): void {
  Object.entries(definition.bodies ?? {}).forEach(([name, { velocity }], body) => {
    const own = velocity ? [...walls.bodies.keys()].filter((wall) => walls.bodies[wall] === body) : [];
    if (own.length === 0) return;
    const { points, normals } = feetOf(body);
    const values = sampleAt(points, formulasOf(definition, `bodies.${name}.`, { velocity }));
    const fastest = largestMagnitude(magnitude(values));
    refuseIf(!Number.isFinite(fastest), `bodies.${name}.velocity is not finite everywhere on the surface`);
    const across = own.map((_, i) =>
      Math.abs(normals.reduce((sum, normal, axis) => sum + normal[i] * values[axis][i], 0)),
    );
    refuseIf(
      mean(across)! > MOST_ACROSS * fastest,
      `bodies.${name}.velocity must lie along the surface: a body stays in its place, and its surface can only slide`,
    );
    own.forEach((wall, i) => (walls.sliding[wall] = values[Math.floor(walls.faces[wall] / layout.count)][i]));
  });
}
