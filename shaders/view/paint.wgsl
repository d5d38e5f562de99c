// Colours the window on the plane.
// #include common/invocation
// #include view/view

const COLOUR_STEPS: f32 = FROM_HOST;
const BODY_COLOUR: u32 = FROM_HOST;

@group(0) @binding(0) var<storage, read> plane: array<f32>;
@group(0) @binding(1) var<storage, read> colours: array<u32>;
@group(0) @binding(2) var<storage, read_write> pixels: array<u32>;

// A pixel shows the mean of the cells that it covers, sampled at most so many times along each side.
const MOST_SAMPLES = 4.0;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let number = number_of(invocation);
  let column = number % view.pictureSize.x;
  let row = number / view.pictureSize.x;
  if (row >= view.pictureSize.y) { return; }

  let corner = view.corner + view.pixel * vec2f(f32(column), f32(view.pictureSize.y - 1 - row));
  let samples = clamp(round(view.pixel), vec2f(1.0), vec2f(MOST_SAMPLES));
  var sum = 0.0;
  var inFluid = 0.0;
  for (var j = 0.5; j < samples.y; j += 1.0) {
    for (var i = 0.5; i < samples.x; i += 1.0) {
      let cell = clamp(vec2i(corner + view.pixel * vec2f(i, j) / samples), vec2i(), view.planeSize - 1);
      let value = plane[cell.y * view.planeSize.x + cell.x];
      sum += select(value, 0.0, value == IN_BODY);
      inFluid += f32(value != IN_BODY);
    }
  }
  let share = (sum / max(inFluid, 1.0) - view.colourRange.x) / (view.colourRange.y - view.colourRange.x);
  pixels[row * view.pitch + column] = select(colours[u32(round(saturate(share) * (COLOUR_STEPS - 1)))], BODY_COLOUR, inFluid < samples.x * samples.y);
}
