// A body force f for each unit of mass adds ρf to the rate of q.
// #include common/stage

fn force_rate(site: Site, force: vec3f) -> vec3f {
  return density_in(site.index) * force;
}
