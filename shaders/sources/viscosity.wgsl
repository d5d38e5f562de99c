// Viscosity adds div(ρν grad u) to the rate of q.
// #include common/stage
// #include common/stencil

fn viscous_flow_at(site: Site, axis: i32, offset: i32) -> vec4f {
  let at = neighbour(site, axis, offset);
  return viscous_flow_ghost(flow_in(at.index), at);
}

// ρ Δx ∂u/∂x at the lower face of the cell `offset` along `axis`.
fn shear(site: Site, axis: i32, offset: i32) -> vec3f {
  var change = vec3f();
  var density = 0.0;
  for (var j = 0; j < SLOPE_REACH; j++) { // unrolled
    let behind = viscous_flow_at(site, axis, offset - 1 - j);
    let ahead = viscous_flow_at(site, axis, offset + j);
    change += FACE_SLOPE[j] * (ahead.xyz - behind.xyz);
    if (j == 0) { density = 0.5 * (inertia(behind.w) + inertia(ahead.w)); }
  }
  return density * change;
}

fn viscosity_rate(site: Site, viscosity: f32) -> vec3f {
  let diffusion = viscosity * settings.inverseWidths * settings.inverseWidths;
  var rate = vec3f();
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    rate += diffusion[axis] * (shear(site, axis, 1) - shear(site, axis, 0));
  }
  return rate;
}
