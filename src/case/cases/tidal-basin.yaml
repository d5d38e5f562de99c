version: 1
title: Tidal basin
description: >-
  A tide of 2 m fills and empties a deep basin 20 km across, along a winding channel and round a bank. The steps follow
  the tide, and not the waves, which are hundreds of times faster than the current.
units: Lengths are in metres, and times in seconds.
equations: shallow-water
gravity: 9.81
let:
  period: 44712
  shelf: 20 + 10*cos(pi*x/20000)
  channel: 30*exp(-((y - 10000 - 3000*sin(pi*x/15000)^2)/2000)^2 - (x/18000)^4)
  bank: 16*exp(-((x - 9000)^2 + (y - 5500)^2)/2000^2)
bed: bank - shelf - channel
manning: 0.025
grid:
  cells: [96, 96]
  upper: [20000, 20000]
  boundary: [wall, wall]
sides:
  # The tide is eased in. An abrupt start would set off a seiche, which steps of this length do not follow.
  xLower: { type: outflow, surface: sin(2*pi*t/period)*(1 - exp(-(2*t/period)^3)) }
initial:
  surface: 0
  velocity: [0, 0]
# Three quarters of the way through the second flood.
time:
  end: 1.125*period
