// What the flow along the surface of a body changes in the advection of the cells beside it.
// #include step/face-flux

// The flux through the lower or the upper face of a cell. At a closed face, as `removeFriction` in src/cpu/fluxes.ts.
fn flux_on_rim(site: Site, axis: i32, upper: i32) -> vec4f {
  let flux = face_flux(cells_round_face(site, axis, upper), axis);
  let at = neighbour(site, axis, 0);
  if (!HAS_LINKS || SLIDES || to_end(at, upper == 1) != 0 || ends_at_side(at, upper == 1)) { return flux; }
  let record = surface_record(at, upper == 1);
  let flow = flow_in(site.index);
  var plain = geometry_value(record + THROUGH) * flow.xyz;
  if (EXPLICIT_SOUND) { plain += pressure(flow.w) * vec3f(vec3i(0, 1, 2) == vec3i(axis)); }
  let normal = geometry_vector(record);
  return vec4f(plain + dot(flux.xyz - plain, normal) * normal, flux.w);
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
