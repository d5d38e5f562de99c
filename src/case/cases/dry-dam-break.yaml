version: 1
title: Dam break on dry land
description: A reservoir runs out over a dry bed. Its front moves at twice the speed of its waves, and has no bore.
source: The solution of Ritter (1892)
units: Lengths are in metres, and times in seconds.
equations: shallow-water
gravity: 9.81
grid:
  cells: [400]
  lower: [-5]
  upper: [5]
  boundary: [wall]
let:
  reservoir: 1
  c0: sqrt(gravity*reservoir)
  # The wave speed: it falls through the rarefaction, to nothing at the front.
  c: 't == 0 ? c0*(x < 0) : min(c0, max(0, (2*c0 - x/t)/3))'
# Exact until the front reaches the wall.
initial: &ritter
  depth: c^2/gravity
  velocity:
    - 'c > 0 ? 2*(c0 - c) : 0'
exact: *ritter
time:
  end: 0.6
