// The choices of the scheme: see src/scheme/problem.ts. They are compiled in, so a kernel holds only the code it needs.

// The classical explicit scheme, which has the pressure and the mass flux in its flux too.
const EXPLICIT_SOUND: bool = FROM_HOST;
const SHOCKS: bool = FROM_HOST;

// The numerical flux of advection is one of the three that follow.
const FLUX: i32 = FROM_HOST;
const MUSCL: i32 = FROM_HOST;
const FIFTH_ORDER: i32 = FROM_HOST;
const SKEW: i32 = FROM_HOST;
