/** The published figures that more than one check, or the race, is judged by. docs/validation.md gives their sources. */

/** Schäfer and Turek's steady cylinder. */
export const CYLINDER_DRAG_COEFFICIENT = 5.5795;

/** A cylinder in an unbounded stream at Re = 40. */
export const OPEN_CYLINDER_DRAG_COEFFICIENT = 1.5;

/** The mean kinetic energy of the Taylor–Green vortex at Re = 1600, at t = 5 and 10, from a spectral solution on 512³. */
export const SPECTRAL_ENERGIES = [0.11844, 0.07448];
