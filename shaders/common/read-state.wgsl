// Reads the states in a buffer.
// #include common/state
// #include generated/readState for BUFFER

fn sigma_in_BUFFER(index: i32) -> f32 {
  return component_in_BUFFER(index, SIGMA);
}
