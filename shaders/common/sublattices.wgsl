// The null modes of the pressure operator are constant on each sublattice: see src/scheme/pressure-operator.ts.

const SUBLATTICES_ALONG: vec3i = FROM_HOST;
const SUBLATTICES = SUBLATTICES_ALONG.x * SUBLATTICES_ALONG.y * SUBLATTICES_ALONG.z;

fn sublattice(cell: vec3i) -> i32 {
  return dot(cell & (SUBLATTICES_ALONG - 1), vec3i(1, SUBLATTICES_ALONG.x, SUBLATTICES_ALONG.x * SUBLATTICES_ALONG.y));
}
