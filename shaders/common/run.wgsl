// Each invocation takes a run of cells. From the host: RUN_LENGTH cells along RUN_AXIS, RUN_STEP apart (2 keeps a run
// on one sublattice); RUN_WIDTH runs abreast along x; and the number of RUNS along each axis.
// #include common/grid
// #include common/invocation

struct Run {
  exists: bool,
  // Its place among the runs.
  place: vec3i,
  first: Site,
  // Its bound along RUN_AXIS.
  end: i32,
}

fn run_of(invocation: Invocation) -> Run {
  let number = number_of(invocation);
  let runs = vec3u(RUNS);
  let place = vec3i(vec3u(number % runs.x, number / runs.x % runs.y, number / (runs.x * runs.y)));
  var cell = place * vec3i(RUN_WIDTH, 1, 1);
  cell[RUN_AXIS] = place[RUN_AXIS] / RUN_STEP * RUN_STEP * RUN_LENGTH + place[RUN_AXIS] % RUN_STEP;
  let end = min(cell[RUN_AXIS] + RUN_STEP * RUN_LENGTH, CELLS[RUN_AXIS]);
  return Run(place.z < RUNS.z, place, site_at(cell), end);
}

fn within(run: Run, site: Site) -> bool {
  return site.cell[RUN_AXIS] < run.end;
}

fn next(site: Site) -> Site {
  var moved = site;
  moved.cell[RUN_AXIS] += RUN_STEP;
  moved.index += RUN_STEP * STRIDES[RUN_AXIS];
  return moved;
}
