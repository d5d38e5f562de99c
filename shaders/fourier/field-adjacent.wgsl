// The field of a transform in which the two lines of a pair lie side by side, so that one load takes a value of both.

@group(0) @binding(0) var<storage, read_write> field: array<vec2f>;

fn read_field(indices: vec2u) -> vec2f {
  return field[indices.x / 2];
}

fn write_field(indices: vec2u, value: vec2f) {
  field[indices.x / 2] = value;
}
