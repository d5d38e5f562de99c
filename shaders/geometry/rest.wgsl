// The density at rest in a cell. The including kernel binds `geometry`.
// #include common/gas
// #include geometry/layout

fn rest_at(index: i32) -> f32 {
  if (!HAS_TERRAIN) { return settings.referenceDensity; }
  return bitcast<f32>(geometry[REST_START + index]);
}
