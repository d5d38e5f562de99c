// Each invocation takes a run of cells along the last axis, so that neighbouring invocations read neighbouring memory.
// From the host: RUN_LENGTH cells a run, RUN_STEP apart (2 keeps a run on one sublattice), and RUNS along each axis.
// #include common/grid
// #include common/invocation

struct Run {
  exists: bool,
  // Its place among the runs.
  place: vec3i,
  first: Site,
  // Its bound along the last axis.
  end: i32,
}

fn run_of(invocation: Invocation) -> Run {
  let number = number_of(invocation);
  let runs = vec3u(RUNS);
  let place = vec3i(vec3u(number % runs.x, number / runs.x % runs.y, number / (runs.x * runs.y)));
  var cell = place;
  cell[LAST_AXIS] = place[LAST_AXIS] / RUN_STEP * RUN_STEP * RUN_LENGTH + place[LAST_AXIS] % RUN_STEP;
  let end = min(cell[LAST_AXIS] + RUN_STEP * RUN_LENGTH, CELLS[LAST_AXIS]);
  return Run(place.z < RUNS.z, place, site_at(cell), end);
}

fn within(run: Run, site: Site) -> bool {
  return site.cell[LAST_AXIS] < run.end;
}

fn next(site: Site) -> Site {
  var moved = site;
  moved.cell[LAST_AXIS] += RUN_STEP;
  moved.index += RUN_STEP * STRIDES[LAST_AXIS];
  return moved;
}
