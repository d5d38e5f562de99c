// The weights of the scheme's differences in space: see src/scheme/stencils.ts.

// The pairs of cells that a difference takes.
const REACH: i32 = FROM_HOST;
const DERIVATIVE: array<f32, REACH> = FROM_HOST;
const FACE_VALUE: array<f32, REACH> = FROM_HOST;
const FACE_SLOPE: array<f32, REACH> = FROM_HOST;
