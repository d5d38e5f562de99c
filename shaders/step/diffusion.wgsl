// The diffusion of the tracers, as in src/cpu/diffusion.ts.
// #include common/stage

const DIFFUSES: bool = FROM_HOST;

// In the place of a start in `held`: the side lets nothing through, or it is an inflow, whose ghost is the value on its face.
const INSULATED: i32 = FROM_HOST;
const INFLOW: i32 = FROM_HOST;

struct Diffusion {
  diffusivities: array<vec4f, 2>,
  // For each of the six sides, and each of eight tracers: where its values on the faces start in `held`.
  starts: array<vec4i, 12>,
}

@group(0) @binding(4) var<uniform> diffusion: Diffusion;
@group(0) @binding(5) var<storage, read> held: array<f32>;

// The rise of φ from the cell to its ghost, if the side holds the tracer.
fn rise_at_side(site: Site, axis: i32, upper: i32, tracer: i32, centre: f32, rise: f32) -> f32 {
  if (along(vec3i(WRAPS), axis) == 1 || along(site.cell, axis) != upper * (along(CELLS, axis) - 1)) { return rise; }
  let first = diffusion.starts[4 * axis + 2 * upper + tracer / 4][tracer % 4];
  if (first == INSULATED) { return 0.0; }
  if (first == INFLOW) { return 2.0 * rise; }
  return 2.0 * (held[first + face_number(site, axis)] - centre);
}

// The part of div(ρκ grad φ) along an axis. `rises` lead from the cell's φ to those of its two neighbours.
fn diffusion_along(site: Site, axis: i32, tracer: i32, centre: f32, rises: vec2f) -> f32 {
  let density = density_in(site.index);
  let below = face_density(density, density_in(neighbour(site, axis, -1).index)) * rise_at_side(site, axis, 0, tracer, centre, rises.x);
  let above = face_density(density, density_in(neighbour(site, axis, 1).index)) * rise_at_side(site, axis, 1, tracer, centre, rises.y);
  let inverseWidth = component(settings.inverseWidths, axis);
  return diffusion.diffusivities[tracer / 4][tracer % 4] * inverseWidth * inverseWidth * (below + above);
}
