// A state W is a vec4f: the momentum q in xyz, and σ in w. Only the components that the grid has are stored, with σ last.
// A buffer of states is an array of StateEntry, in one of the two layouts of src/gpu/step/state-layout.ts.
// #include common/grid
// #include generated/stateEntry

const SIGMA = DIM;
