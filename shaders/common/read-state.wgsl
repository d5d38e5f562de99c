// Reads the states in a buffer.
// #include common/state

fn sigma_in_BUFFER(index: i32) -> f32 {
  return BUFFER[place_of(index, SIGMA)];
}

fn state_in_BUFFER(index: i32) -> vec4f {
  var state = vec4f(0.0, 0.0, 0.0, sigma_in_BUFFER(index));
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    state[axis] = BUFFER[place_of(index, axis)];
  }
  return state;
}
