// What the buffer `geometry` holds, for a domain with bodies, terrain or open sides. src/gpu/geometry.ts fills it. It is one
// buffer because a kernel may bind only eight.
// #include common/grid

// It begins with a code for each cell. For each axis in turn, three bits count the fluid cells below it and three those
// above, up to 7. Two more mark a solid cell, and one on the rim: one whose fluxes reach a body or an open side.
const RIM: u32 = FROM_HOST;

// Then come the values on the faces of the open sides, for each moment of a step. These are the parts of b for the
// state (4), for viscosity's velocity (3), for π, and for each tracer.
const SIDE_VALUES = CELL_COUNT;
const SIDE_VALUE_COUNT: i32 = FROM_HOST;
const VISCOUS_PART = 4;
const PRESSURE_PART = 7;
const TRACER_PARTS = 8;

// Over terrain, then comes the density at rest in each cell.
const REST_START: i32 = FROM_HOST;

// From here on, each cell beside a body says where its record starts. That has, for each of its 2 · DIM faces, the surface's
// velocity or, without friction, its normal (3); θ; and the momentum through the face. Then it says where the cell's links start and end.
const SURFACE_STARTS: i32 = FROM_HOST;
const SURFACE_VALUE_COUNT = 5;
const THROUGH = 4;
const LINK_SPAN = 2 * DIM * SURFACE_VALUE_COUNT;

// A link of src/model/surface-links.ts is listed for both of its cells, as it leaves each: the other cell, the own face
// (2 · axis + upper), the flux, and the weights (3).
const HAS_LINKS: bool = FROM_HOST;
// Whether they are there because a surface slides, rather than because the fluid slips.
const SLIDES: bool = FROM_HOST;
const LINK_VALUE_COUNT = 6;
