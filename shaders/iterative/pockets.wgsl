// Shifts the pressure of each sealed pocket, which moves no fluid, until it has the mass that it was known to have.
// #include common/control
// #include common/invocation
// #include common/read-state for stage

// The part of a pocket that one invocation takes: the entries of `cells` from `first` to `end`, in steps.
struct Part {
  first: i32,
  end: i32,
  step: i32,
  // The entries of `folded` that add up to its pocket's sums.
  firstSum: i32,
  endOfSums: i32,
}

@group(0) @binding(0) var<storage, read> stage: array<f32>;
@group(0) @binding(1) var<storage, read> slope: array<f32>;
@group(0) @binding(2) var<storage, read_write> sigma: array<f32>;
@group(0) @binding(3) var<storage, read> cells: array<i32>;
@group(0) @binding(4) var<storage, read> parts: array<Part>;
// The mass that is lacking (x), and Σ σ′(π) (y).
@group(0) @binding(5) var<storage, read_write> partSums: array<vec4f>;
@group(0) @binding(6) var<storage, read> folded: array<vec4f>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn weigh(invocation: Invocation) {
  let number = number_of(invocation);
  if (control.phase != STEPPING || number >= arrayLength(&partSums)) { return; }
  let part = parts[number];
  var sums = vec2f();
  for (var i = part.first; i < part.end; i += part.step) { sums += vec2f(sigma_in_stage(cells[i]) - sigma[cells[i]], slope[cells[i]]); }
  partSums[number] = vec4f(sums, 0.0, 0.0);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn restore(invocation: Invocation) {
  let number = number_of(invocation);
  if (control.phase != STEPPING || number >= arrayLength(&parts)) { return; }
  let part = parts[number];
  var sums = vec4f();
  for (var i = part.firstSum; i < part.endOfSums; i++) { sums += folded[i]; }
  for (var i = part.first; i < part.end; i += part.step) { sigma[cells[i]] += slope[cells[i]] * (sums.x / sums.y); }
}
