// Stirs and dyes a state between two steps.
// #include common/gas
// #include common/read-state for touched
// #include common/write-state for touched
// #include step/splats

// Where the first tracer starts in `tracers`.
struct Turn {
  tracerStart: i32,
}

@group(0) @binding(0) var<storage, read_write> touched: array<StateEntry>;
@group(0) @binding(1) var<storage, read_write> tracers: array<f32>;
@group(0) @binding(3) var<uniform> turn: Turn;

fn apply(splat: Splat, site: Site) {
  let given = under(splat, vec3f(site.cell));
  let state = state_in_touched(site.index);
  store_in_touched(site.index, state + vec4f(inertia(state.w) * given.xyz, 0.0));
  let at = turn.tracerStart + splat.tracer * CELL_COUNT + site.index;
  if (splat.tracer >= 0) { tracers[at] += given.w * (splat.fullDye - tracers[at]); }
}
