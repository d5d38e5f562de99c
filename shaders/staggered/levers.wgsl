// Where the cells lie from the bodies that move.
// #include common/layout
// #include staggered/poses

// Where the edges along each axis start in `tables`, with that of the lower ghost cell.
let FIRST_EDGES: vec3i = FROM_HOST;

// Which of the `poses` are meant.
struct Moment {
  number: i32,
}

// The edges of the cells, and the distances of each mover.
@group(0) @binding(16) var<storage, read> tables: array<f32>;
@group(0) @binding(17) var<uniform> moment: Moment;

fn vector_at(first: i32) -> vec3f {
  var vector = vec3f();
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    vector[axis] = poses[first + axis];
  }
  return vector;
}

// From a mover's pivot to a cell's lower face along an axis, or with −1 to its centre.
fn lever_to(mover: i32, place: vec3i, normal: i32) -> vec3f {
  var point = vec3f();
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    let lower = FIRST_EDGES[axis] + place[axis] + 1;
    point[axis] = select(0.5 * (tables[lower] + tables[lower + 1]), tables[lower], axis == normal);
  }
  return point - movers[mover].about - vector_at(first_of_pose(moment.number, mover));
}
