// The momentum that the links of a cell bring into it, as `carriedMomentum` in src/cpu/surface-flow.ts explains.
// #include common/stage

// Through one of its faces, or through all if `face` is −1.
fn carried_momentum(index: i32, face: i32) -> vec3f {
  var gain = vec3f();
  let links = links_of(index);
  for (var at = links.x; at < links.y; at += links.z) {
    let link = link_at(at);
    if (face < 0 || face == link.face) { gain += link.entering * (flow_in(link.partner).xyz - flow_in(index).xyz); }
  }
  return gain;
}
