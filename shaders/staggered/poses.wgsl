// The bodies that move, and their poses: see src/model/motion.ts. Lengths count from the lower corner of the grid.
// #include common/grid

const MOVERS: i32 = FROM_HOST;
const FRAME = DIM * (1 + DIM);

struct Mover {
  about: vec3f,
  // Its first reading of the clock, if it has a motion; and else −1, with the number of its spring.
  firstSignal: i32,
  // Of its table of distances: the first centre, from `about`; the inverse of the spacing; and where its values start.
  corner: vec3f,
  spring: i32,
  inverseSpacing: vec3f,
  firstValue: i32,
  cells: vec3i,
  body: i32,
}

@group(0) @binding(14) var<storage, read> movers: array<Mover>;
// Those of all movers: at the end of an even step, of an odd one, and of each stage but the last.
@group(0) @binding(15) var<storage, read_write> poses: array<f32>;

fn first_of_pose(moment: i32, mover: i32) -> i32 {
  return (moment * MOVERS + mover) * 2 * FRAME;
}
