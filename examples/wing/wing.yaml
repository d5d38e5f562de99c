mach: 0 # incompressible
gamma: 1.4
let:
  angle: 4 # of attack, in degrees
grid:
  lower: [-4, -4]
  upper: [5, 4]
  focus: { lower: [-0.15, -0.25], upper: [1.15, 0.2], spacing: 0.04, growth: 1.25 }
sides:
  xLower: &stream { type: farfield, velocity: [1, 0] }
  xUpper: *stream
  yLower: *stream
  yUpper: *stream
bodies:
  wing: { file: naca2412.dat, rotate: -angle }
initial: { density: 1, velocity: [1, 0] }
time: { end: 100, until: steady }
