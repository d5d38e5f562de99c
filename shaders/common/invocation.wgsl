// A kernel runs as many invocations at once, in workgroups. One dimension of a dispatch holds only 65,535 workgroups,
// so the host folds a long dispatch into two dimensions, and `number_of` unfolds it.

const WORKGROUP_SIZE: u32 = FROM_HOST;

struct Invocation {
  @builtin(global_invocation_id) id: vec3u,
  // Its number within its workgroup.
  @builtin(local_invocation_index) thread: u32,
  @builtin(num_workgroups) groups: vec3u,
}

fn number_of(invocation: Invocation) -> u32 {
  return invocation.id.x + invocation.id.y * invocation.groups.x * WORKGROUP_SIZE;
}
