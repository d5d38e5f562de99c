version: 1
title: Flood down a valley
description: >-
  A flood of 400 m³/s enters a dry, rough mountain valley, fills its hollows, parts round a knoll and leaves freely.
  The coordinates are those of a map.
units: Lengths are in metres, and times in seconds.
equations: shallow-water
gravity: 9.81
let:
  east: x - 500000
  north: y - 4100000
  river: 500 + 170*sin(east/210)
  slopes: 22*(1 - exp(-((north - river)/330)^2))
  knoll: 7*exp(-((east - 1330)^2 + (north - 510)^2)/60^2)
  hummocks: 0.5*sin(east/23 + 2*sin(north/41))*sin(north/19 + 2*sin(east/57))
bed: 3000 - 0.006*east + slopes + knoll + hummocks
manning: 0.04
series:
  flood: [[0, 20], [500, 400], [1100, 250], [1800, 60]]
grid:
  cells: [160, 80]
  lower: [500000, 4100000]
  upper: [502000, 4101000]
  boundary: [wall, wall]
sides:
  xLower: { type: inflow, discharge: flood, between: [4100400, 4100600] }
  xUpper: { type: outflow, free: true }
initial:
  depth: 0
  velocity: [0, 0]
time:
  end: 1800
