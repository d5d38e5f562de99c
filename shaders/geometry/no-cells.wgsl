// Stands for geometry/cells in a plain box, where a kernel takes every cell.
// #include common/settings

fn rest_at(index: i32) -> f32 {
  return settings.referenceDensity;
}

fn is_skipped(index: i32) -> bool {
  return false;
}

fn is_clear(index: i32) -> bool {
  return true;
}

struct Link {
  partner: i32,
  entering: f32,
}

fn links_of(index: i32) -> vec3i {
  return vec3i();
}

fn link_at(at: i32) -> Link {
  return Link();
}
