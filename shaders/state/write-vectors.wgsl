// Writes states that have a vector for each cell.

fn store_in_BUFFER(index: i32, state: vec4f) {
  var entry = StateEntry(state.w);
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    entry[axis] = state[axis];
  }
  BUFFER[index] = entry;
}
