// The diffusion of the tracers, as in src/cpu/collocated/diffusion.ts.
// #include common/held-tracers
// #include common/stage

// The rise of φ from the cell to its neighbour, or to its ghost at a side.
fn rise_at_side(site: Site, axis: i32, upper: i32, tracer: i32, centre: f32, rise: f32) -> f32 {
  if (along(vec3i(WRAPS), axis) == 1 || along(site.cell, axis) != upper * (along(CELLS, axis) - 1)) { return rise; }
  return 2.0 * (held_or(centre, site, axis, upper, tracer) - centre);
}

// The part of div(ρκ grad φ) along an axis. `rises` lead from the cell's φ to those of its two neighbours.
fn diffusion_along(site: Site, axis: i32, tracer: i32, centre: f32, rises: vec2f) -> f32 {
  let density = density_in(site.index);
  let below = 0.5 * (density + density_in(neighbour(site, axis, -1).index)) * rise_at_side(site, axis, 0, tracer, centre, rises.x);
  let above = 0.5 * (density + density_in(neighbour(site, axis, 1).index)) * rise_at_side(site, axis, 1, tracer, centre, rises.y);
  let inverseWidth = component(settings.inverseWidths, axis);
  return diffusivity_of(tracer) * inverseWidth * inverseWidth * (below + above);
}
