version: 1
title: Wave on a beach
description: A solitary wave bends round an island, meets itself behind it, and runs far up a bay.
units: Lengths are in metres, and times in seconds.
equations: shallow-water
gravity: 9.81
let:
  height: 1.5
  sea: 6
  k: sqrt(3*height/(4*sea^3))
  wave: height/cosh(k*(x - 45))^2
  beach: (x - 235 - 35*exp(-((y - 80)/35)^2))/22
  island: 6 - hypot(x - 160, y - 90)/3
bed: max(-sea, beach, island)
manning: 0.02
grid:
  cells: [160, 80]
  upper: [320, 160]
  boundary: wall
sides:
  xLower: { type: outflow, free: true }
initial:
  surface: max(bed, wave)
  velocity: [wave*sqrt(gravity/sea)*(wave > bed), 0]
time:
  end: 70
  acousticCfl: 1
