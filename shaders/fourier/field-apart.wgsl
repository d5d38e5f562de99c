// The field of a transform in which the two lines of a pair lie apart.

@group(0) @binding(0) var<storage, read_write> field: array<f32>;

fn read_field(indices: vec2u) -> vec2f {
  return vec2f(field[indices.x], field[indices.y]);
}

fn write_field(indices: vec2u, value: vec2f) {
  field[indices.x] = value.x;
  field[indices.y] = value.y;
}
