// Stirs and dyes a flow between two steps.
// #include staggered/fields
// #include step/splats

@group(0) @binding(0) var<storage, read_write> flow: array<f32>;

fn apply(splat: Splat, site: Site) {
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    let gain = under(splat, vec3f(site.cell) - 0.5 * vec3f(unit(axis)))[axis];
    if (has(code_of(axis, site.cell), SOLVED_FACE)) { flow[at(VELOCITY + axis, site.cell)] += gain; }
  }
  let dye = at(TRACER + splat.tracer, site.cell);
  if (splat.tracer >= 0) { flow[dye] += under(splat, vec3f(site.cell)).w * (splat.fullDye - flow[dye]); }
}
