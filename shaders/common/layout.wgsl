// Fields with a layer of ghost cells beyond each side that is not periodic: see src/model/layout.ts. A cell's place runs from
// −1 in a lower ghost to the count of `cells` in an upper one. A face has the place of the cell above it.
// #include common/grid

const GHOSTS = vec3i(!WRAPS);

fn unit(axis: i32) -> vec3i {
  return vec3i(vec3i(0, 1, 2) == vec3i(axis));
}

fn index_among(cells: vec3i, place: vec3i) -> i32 {
  let shape = cells + 2 * GHOSTS;
  return dot(place + GHOSTS, vec3i(1, shape.x, shape.x * shape.y));
}

// One cell up or down an axis. Beyond a ghost cell lies that cell again.
fn beside_among(cells: vec3i, place: vec3i, axis: i32, towards: i32) -> vec3i {
  let n = along(cells, axis);
  let i = along(place, axis) + towards;
  let wraps = along(GHOSTS, axis) == 0;
  let kept = select(select(max(i, -1), select(i, n - 1, i < 0), wraps), select(min(i, n), select(i, 0, i == n), wraps), towards > 0);
  return select(place, vec3i(kept), unit(axis) == vec3i(1));
}

fn is_among(cells: vec3i, place: vec3i) -> bool {
  return all(WRAPS | (vec3u(place) < vec3u(cells)));
}
