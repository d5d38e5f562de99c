// A state W is a vec4f: the momentum q in xyz, and σ in w. Only the components that the grid has are stored.
// #include common/grid

// A GPU loads fastest when neighbouring invocations read neighbouring memory, so there each component is a whole field,
// one after the other. A processor's cache prefers the components of a cell together.
const PLANAR: bool = FROM_HOST;

const SIGMA = DIM;
const COMPONENTS = DIM + 1;

fn place_of(index: i32, component: i32) -> i32 {
  return select(index * COMPONENTS + component, component * CELL_COUNT + index, PLANAR);
}
