version: 1
title: Run-up on a beach
description: A solitary wave climbs a plane beach without breaking, to over four times its own height, and runs back.
source: Synolakis (1987)
units: Lengths are in depths of the sea, and speeds in that of its waves.
equations: shallow-water
gravity: 1
let:
  cotangent: 19.85
  height: 0.0185
  k: sqrt(3*height/4)
  # At the foot of the beach the wave starts with a twentieth of its height.
  crest: cotangent + acosh(sqrt(20))/k
  wave: height/cosh(k*(x - crest))^2
bed: max(-1, -x/cotangent)
grid:
  cells: [1600]
  lower: [-4]
  upper: [76]
  boundary: [wall]
initial:
  surface: max(bed, wave)
  velocity: [-wave*(wave > bed)]
time:
  end: 70
