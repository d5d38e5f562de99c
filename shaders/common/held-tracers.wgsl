// The diffusivities of the tracers, and the values at which walls hold them in a stage.
// #include common/grid

struct Diffusion {
  diffusivities: array<vec4f, 2>,
  // For each of the six sides, and each of eight tracers: where its values on the faces start in `held`, or −1.
  starts: array<vec4i, 12>,
  // How much further on those of the next stage are.
  stride: i32,
}

@group(0) @binding(4) var<uniform> diffusion: Diffusion;
@group(0) @binding(5) var<storage, read> held: array<f32>;

fn diffusivity_of(tracer: i32) -> f32 {
  return diffusion.diffusivities[tracer / 4][tracer % 4];
}

// On the face in which the site's line ends.
fn held_or(otherwise: f32, site: Site, axis: i32, upper: i32, tracer: i32) -> f32 {
  return held_later_or(0, otherwise, site, axis, upper, tracer);
}

fn held_later_or(stages: i32, otherwise: f32, site: Site, axis: i32, upper: i32, tracer: i32) -> f32 {
  let first = diffusion.starts[4 * axis + 2 * upper + tracer / 4][tracer % 4];
  if (first < 0) { return otherwise; }
  return held[first + stages * diffusion.stride + face_number(site, axis)];
}
