// The numbers of a problem, from `settingsOf` in src/gpu/step/settings.ts. They are a uniform (a small block that the host
// writes and all invocations read), so that a new Mach number needs no new compilation.

struct Settings {
  // 0 along a periodic axis of one cell, which `flowDimensions` does not count.
  inverseWidths: vec3f,
  largestInverseWidth: f32,
  // Those are of the finest cells. Beyond the first and the last of them, each cell doubles the width so many times.
  firstInFocus: vec3f,
  lastInFocus: vec3f,
  doublingsBelow: vec3f,
  doublingsAbove: vec3f,
  // The velocity of the wave system.
  stream: vec3f,
  // 1 if the flow is carried by its own velocity, else 0.
  carriesItself: f32,
  // See src/scheme/shock-switch.ts.
  hydrostaticKinks: vec3f,
  // Turn a slope of q (x) and of σ (y) into those that WENO compares with its δ.
  slopeWeights: vec2f,
  flowDimensions: f32,
  mach: f32,
  machSquared: f32,
  compressibility: f32,
  gamma: f32,
  referenceDensity: f32,
  // dp/dρ at the reference density.
  referenceStiffness: f32,
  dryDensity: f32,
  // Of shallow water: see src/model/wetting.ts and src/scheme/supply-rates.ts.
  gravity: f32,
  film: f32,
  leastFeltDepth: f32,
  arrivalDepth: f32,
  rainSupply: f32,
  rainSheet: f32,
  // See src/model/enthalpy.ts.
  thinnestLoad: f32,
  viscosity: f32,
  // See src/scheme/diffusion.ts.
  implicitViscosity: f32,
  advectionWeight: f32,
  longestImplicitStep: f32,
  settlingTime: f32,
  // See src/scheme/springs.ts.
  longestSprungStep: f32,
  // Of −D·D, without its null modes.
  lowestEigenvalue: f32,
  middleEigenvalue: f32,
  pressureTolerance: f32,
  // These nine as in src/scheme/step-control.ts.
  jacobiReach: f32,
  streamRate: f32,
  sideRate: f32,
  sourceRate: f32,
  accelerationRate: f32,
  machOnset: f32,
  machSlope: f32,
  leastFactor: f32,
  caution: f32,
  cfl: f32,
  // These three are 0 when the case does not set them.
  fixedStep: f32,
  maxStep: f32,
  acousticCfl: f32,
}

@group(0) @binding(20) var<uniform> settings: Settings;
