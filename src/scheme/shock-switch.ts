/** The relative curvature of the density at which the shock switch is half on. */
export const SHOCK_THRESHOLD = 3e-4;

/**
 * From 0 in smooth flow to 1 at a jump, by Jameson's sensor on three densities. The sensor is of order ε² Δx², and the
 * switch its square, so that it takes nothing from the accuracy at low Mach number.
 */
export function shockSwitch(behind: number, centre: number, ahead: number): number {
  const sensor = (behind - 2 * centre + ahead) / (behind + 2 * centre + ahead);
  return sensor ** 2 / (sensor ** 2 + SHOCK_THRESHOLD ** 2);
}
