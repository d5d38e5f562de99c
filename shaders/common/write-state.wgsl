// Writes the states in a buffer.
// #include common/state

fn store_in_BUFFER(index: i32, state: vec4f) {
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    BUFFER[place_of(index, axis)] = state[axis];
  }
  BUFFER[place_of(index, SIGMA)] = state.w;
}
