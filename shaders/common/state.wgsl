// A state W is a vec4f: the momentum q in xyz, and σ in w. Only the components that the grid has are stored.
// #include common/grid

const SIGMA = DIM;
const COMPONENTS = DIM + 1;
alias Stored = array<f32, COMPONENTS>;

fn unpack(stored: Stored) -> vec4f {
  var state = vec4f(0.0, 0.0, 0.0, stored[SIGMA]);
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    state[axis] = stored[axis];
  }
  return state;
}

fn pack(state: vec4f) -> Stored {
  var stored: Stored;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    stored[axis] = state[axis];
  }
  stored[SIGMA] = state.w;
  return stored;
}
