// The other explicit terms of a stage: viscosity, div(ρ ν grad u), and the body force.
// From the host: VISCOUS, FORCED, and for each axis whether its walls are NO_SLIP.
// #include common/control
// #include common/gas
// #include common/run
// #include step/later-stages

// For each axis, the velocity of its lower and of its upper wall.
struct Walls {
  velocities: array<vec4f, 6>,
}

@group(0) @binding(0) var<storage, read> stage: array<Stored>;
@group(0) @binding(1) var<uniform> walls: Walls;
// One whole field for each axis.
@group(0) @binding(2) var<storage, read> force: array<f32>;

// The velocity in xyz and the density in w. Beyond a no-slip wall the velocity is reflected about the wall's own.
fn flow_at(site: Site, axis: i32, offset: i32) -> vec4f {
  let state = unpack(stage[neighbour(site, axis, offset)]);
  let flow = vec4f(state.xyz / density(state.w), density(state.w));
  if (along(vec3i(NO_SLIP), axis) == 0) { return mirrored(flow, site, axis, offset); }
  let reflected = vec4f(2.0 * walls.velocities[2 * axis + i32(offset > 0)].xyz - flow.xyz, flow.w);
  return select(flow, reflected, mirror_sign(site, axis, offset) < 0.0);
}

// ρ Δx ∂u/∂x at the lower face of the cell `offset` along `axis`.
fn shear(site: Site, axis: i32, offset: i32) -> vec3f {
  let left = flow_at(site, axis, offset - 1);
  let right = flow_at(site, axis, offset);
  var difference = right - left;
  if (REACH == 2) {
    difference = (15.0 * difference - (flow_at(site, axis, offset + 1) - flow_at(site, axis, offset - 2))) / 12.0;
  }
  return 0.5 * (left.w + right.w) * difference.xyz;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let run = run_of(invocation);
  if (control.phase != STEPPING || !run.exists) { return; }
  let diffusion = settings.viscosity * settings.inverseWidths * settings.inverseWidths;

  for (var site = run.first; within(run, site); site = next(site)) {
    var rate = vec3f();
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      if (VISCOUS) { rate += diffusion[axis] * (shear(site, axis, 1) - shear(site, axis, 0)); }
      if (FORCED) { rate[axis] += density(stage[site.index][SIGMA]) * force[axis * CELL_COUNT + site.index]; }
    }
    add_to_later_stages(site.index, vec4f(), vec4f(control.dt * rate, 0.0));
  }
  report_faults();
}
