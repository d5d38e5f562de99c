// What the user is looking at.

struct View {
  // The first cell of the slice, and its axes across and up.
  origin: vec3i,
  across: i32,
  up: i32,
  // Where the tracer in view starts in their buffer.
  tracerStart: i32,
  planeSize: vec2i,
  // 1 if all cells are in view, and no slice.
  isWhole: u32,
  isSmooth: u32,
  pictureSize: vec2u,
  // Of the picture's rows, in pixels.
  pitch: u32,
  colourRange: vec2f,
}

@group(0) @binding(25) var<uniform> view: View;

// Stands for the value of a solid cell.
const IN_BODY: f32 = FROM_HOST;
