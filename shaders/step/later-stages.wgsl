// Each later stage of the tableau has a buffer that collects its known terms Ŵ. A kernel that has computed a term
// adds it to all of them at once, so that no term is stored on its own.
// #include common/state
// #include common/faults

// On a large grid the kernel is compiled for one stage, and these two then stand for their namesakes in `Shares`.
const SPECIALISED: bool = FROM_HOST;
const LATER_COUNT: i32 = FROM_HOST;
const STARTS_STAGES: bool = FROM_HOST;

struct Shares {
  // The entries of the tableau for the later stages.
  weights: vec4f,
  // For a kernel that serves all stages, which is a little slower but compiles only once.
  laterCount: i32,
  // The first kernel of a step starts the stages from Wⁿ.
  startsStages: u32,
}

@group(0) @binding(10) var<uniform> shares: Shares;
@group(0) @binding(11) var<storage, read_write> later0: array<Stored>;
@group(0) @binding(12) var<storage, read_write> later1: array<Stored>;
@group(0) @binding(13) var<storage, read_write> later2: array<Stored>;
@group(0) @binding(14) var<storage, read_write> later3: array<Stored>;

fn add_to_later_stages(index: i32, start: vec4f, term: vec4f) {
  check_overflow(index, term);
  for (var slot = 0; slot < LATER_COUNT; slot++) { // unrolled
    if (!SPECIALISED && slot >= shares.laterCount) { return; }
    var known = start;
    if (!select(shares.startsStages == 1u, STARTS_STAGES, SPECIALISED)) {
      switch (slot) {
        case 0: { known = unpack(later0[index]); }
        case 1: { known = unpack(later1[index]); }
        case 2: { known = unpack(later2[index]); }
        default: { known = unpack(later3[index]); }
      }
    }
    let sum = pack(known + shares.weights[slot] * term);
    switch (slot) {
      case 0: { later0[index] = sum; }
      case 1: { later1[index] = sum; }
      case 2: { later2[index] = sum; }
      default: { later3[index] = sum; }
    }
  }
}
