// Reads states that have a vector for each cell.

fn component_in_BUFFER(index: i32, number: i32) -> f32 {
  return BUFFER[index][number];
}

fn state_in_BUFFER(index: i32) -> vec4f {
  let entry = BUFFER[index];
  var state = vec4f(0.0, 0.0, 0.0, entry[SIGMA]);
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    state[axis] = entry[axis];
  }
  return state;
}
