// Reads states that have a whole field for each component.

fn component_in_BUFFER(index: i32, number: i32) -> f32 {
  return BUFFER[number * CELL_COUNT + index];
}

fn state_in_BUFFER(index: i32) -> vec4f {
  var state = vec4f(0.0, 0.0, 0.0, component_in_BUFFER(index, SIGMA));
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    state[axis] = component_in_BUFFER(index, axis);
  }
  return state;
}
