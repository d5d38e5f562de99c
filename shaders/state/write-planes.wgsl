// Writes states that have a whole field for each component.

fn store_in_BUFFER(index: i32, state: vec4f) {
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    BUFFER[axis * CELL_COUNT + index] = state[axis];
  }
  BUFFER[SIGMA * CELL_COUNT + index] = state.w;
}
