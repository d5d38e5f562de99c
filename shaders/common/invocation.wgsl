// Dispatches are folded into two dimensions, as one holds only 65,535 workgroups. From the host: WORKGROUP_SIZE.

struct Invocation {
  @builtin(global_invocation_id) id: vec3u,
  @builtin(num_workgroups) groups: vec3u,
}

fn number_of(invocation: Invocation) -> u32 {
  return invocation.id.x + invocation.id.y * invocation.groups.x * WORKGROUP_SIZE;
}
