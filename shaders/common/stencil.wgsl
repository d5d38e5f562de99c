// The weights of the scheme's differences in space: see src/scheme/stencils.ts.

// The pairs of cells that a difference takes.
const REACH: i32 = FROM_HOST;
const DERIVATIVE: array<f32, REACH> = FROM_HOST;
const FACE_VALUE: array<f32, REACH> = FROM_HOST;
const SLOPE_REACH: i32 = FROM_HOST;
const FACE_SLOPE: array<f32, SLOPE_REACH> = FROM_HOST;

// Those of the skew-symmetric flux.
const SKEW_REACH = 4;
const SKEW_DERIVATIVE: array<f32, SKEW_REACH> = FROM_HOST;
const SKEW_DISSIPATION: array<f32, SKEW_REACH> = FROM_HOST;
