// The numbers of a problem. They are not compiled in, so that a new Mach number needs no new pipeline.

struct Settings {
  inverseWidths: vec3f,
  largestInverseWidth: f32,
  // The velocity of the wave system.
  advection: vec3f,
  viscosity: f32,
  mach: f32,
  machSquared: f32,
  gamma: f32,
  referenceDensity: f32,
  // dp/dρ at the reference density.
  referenceStiffness: f32,
  // Of −D·D, without its null modes.
  lowestEigenvalue: f32,
  middleEigenvalue: f32,
  // These five as in src/scheme/step-control.ts.
  jacobiReach: f32,
  advectionRate: f32,
  wallRate: f32,
  viscousRate: f32,
  forceRate: f32,
  cfl: f32,
  // These three are 0 when the case does not set them.
  fixedStep: f32,
  maxStep: f32,
  acousticCfl: f32,
}

@group(0) @binding(20) var<uniform> settings: Settings;
