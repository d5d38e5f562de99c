// The fluxes through the faces of a cell on the rim, and what the flow along the surface of a body changes in them.
// #include geometry/no-slip
// #include step/face-flux

// At a closed face, as `removeFriction` in src/cpu/fluxes.ts.
fn without_friction(flux: vec4f, at: Neighbour, upper: bool) -> vec4f {
  if (!HAS_LINKS || SLIDES || to_end(at, upper) != 0 || ends_at_side(at, upper)) { return flux; }
  let record = surface_record(at, upper);
  let flow = flow_in(at.index);
  var plain = geometry_value(record + THROUGH) * flow.xyz;
  if (EXPLICIT_SOUND && !HAS_TERRAIN) { plain += pressure(flow.w) * vec3f(vec3i(0, 1, 2) == vec3i(at.axis)); }
  let normal = geometry_vector(record);
  return vec4f(plain + dot(flux.xyz - plain, normal) * normal, flux.w);
}

// The flux of momentum that viscosity makes through the lower and the upper face.
fn stresses_on_rim(own: Neighbour) -> array<vec3f, 2> {
  let ends = array(viscous_end(own, false), viscous_end(own, true));
  var flows: array<vec4f, 2 * SLOPE_REACH + 1>;
  flows[SLOPE_REACH] = flow_in(own.index);
  for (var j = 0; j < SLOPE_REACH; j++) { // unrolled
    let behind = neighbour(own.site, own.axis, -j - 1);
    let ahead = neighbour(own.site, own.axis, j + 1);
    flows[SLOPE_REACH - 1 - j] = mirrored(flow_in(behind.index), behind, ends[0], ends[1]);
    flows[SLOPE_REACH + 1 + j] = mirrored(flow_in(ahead.index), ahead, ends[1], ends[0]);
  }
  var changes: array<vec3f, 2>;
  for (var j = 0; j < SLOPE_REACH; j++) { // unrolled
    changes[0] += FACE_SLOPE[j] * (flows[SLOPE_REACH + j] - flows[SLOPE_REACH - 1 - j]).xyz;
    changes[1] += FACE_SLOPE[j] * (flows[SLOPE_REACH + 1 + j] - flows[SLOPE_REACH - j]).xyz;
  }
  let conductance = -viscosity_coefficient() * component(settings.inverseWidths, own.axis);
  let below = inertia_over(rest_at(neighbour(own.site, own.axis, -1).index), flows[SLOPE_REACH - 1].w);
  let above = inertia_over(rest_at(neighbour(own.site, own.axis, 1).index), flows[SLOPE_REACH + 1].w);
  let density = density_in(own.index);
  return array(conductance * face_density(below, density) * changes[0], conductance * face_density(density, above) * changes[1]);
}

// Of advection and viscosity, through the lower and the upper face. The two share their cells, and the rules of the run's ends.
fn fluxes_on_rim(site: Site, axis: i32) -> array<vec4f, 2> {
  let own = neighbour(site, axis, 0);
  let ends = array(state_end(own, false, moment.sideValues), state_end(own, true, moment.sideValues));
  var lower: RoundFace;
  var upper: RoundFace;
  for (var k = 0; k < FACE_CELLS; k++) { // unrolled
    let at = neighbour(site, axis, k - BELOW);
    upper.cells[k] = mirrored(state_in_stage(at.index), at, ends[i32(k > BELOW)], ends[i32(k < BELOW)]);
    upper.rests[k] = rest_at(at.index);
    lower.cells[(k + 1) % FACE_CELLS] = upper.cells[k];
    lower.rests[(k + 1) % FACE_CELLS] = upper.rests[k];
  }
  let first = neighbour(site, axis, -1 - BELOW);
  lower.cells[0] = mirrored(state_in_stage(first.index), first, ends[0], ends[1]);
  lower.rests[0] = rest_at(first.index);

  var stresses: array<vec3f, 2>;
  if (HAS_VISCOSITY) { stresses = stresses_on_rim(own); }
  return array(
    without_friction(face_flux(lower, axis), own, false) + vec4f(stresses[0], 0.0),
    without_friction(face_flux(upper, axis), own, true) + vec4f(stresses[1], 0.0),
  );
}

// The momentum that the cell's links bring into it, as `carriedMomentum` in src/cpu/surface-flow.ts explains: through
// one of its faces, or through all if `face` is −1.
fn carried_momentum(index: i32, face: i32) -> vec3f {
  var gain = vec3f();
  let links = links_of(index);
  for (var at = links.x; at < links.y; at += links.z) {
    let link = link_at(at);
    if (face < 0 || face == link.face) { gain += link.entering * (flow_in(link.partner).xyz - flow_in(index).xyz); }
  }
  return gain;
}
