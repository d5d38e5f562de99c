// The cells whose stencils reach a body or an open side.

// Where their indices are in `geometry`.
struct Rim {
  first: u32,
  count: u32,
}

@group(0) @binding(9) var<uniform> rim: Rim;
