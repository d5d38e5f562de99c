/** The constants of the far-field sides, for src/cpu/staggered/farfield.ts and its shader. */
export const FARFIELD_CONSTANTS = {
  /** The speed of sound counts as at most this, in a solver's units. A side with that impedance holds its normal velocity. */
  RIGID: 1e6,
  /** So does a supersonic inflow, with this many times the impedance of sound. */
  SUPERSONIC_GRIP: 1e3,
  /** A stream is steep to a side if its normal part is at least this share of it. Every stream leaves steeply along some axis. */
  STEEP_STREAM: 0.5,
  /** Towards Mach 1 the Mach waves graze a side. The cosine between their normal and its own counts as at least this. */
  LEAST_INCIDENCE: 0.25,
  /** A wave that leaves is taken for a shock from this ratio of densities. Below that the two differ by under 10⁻³. */
  LEAST_SHOCK: 1.1,
  /** The drift goes back to 0 so many times faster than it leaves it, so that a side soon forgets a wave that has passed. */
  RETURN_RATE: 20,
  /** In a projection, a face of such a side responds to the pressure by this share of what others do. */
  PROJECTED_GIVE: 1e-5,
};
