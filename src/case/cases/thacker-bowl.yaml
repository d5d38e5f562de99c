version: 1
title: Thacker's bowl
description: Water circles in a paraboloid. Its surface stays flat, while its shore floods one side and leaves the other.
source: The solution of Thacker (1981), with the numbers of Delestre and others (2013)
units: Lengths are in metres, and times in seconds.
equations: shallow-water
gravity: 9.81
bed: 0.1*(x^2 + y^2 - 1)
grid:
  cells: [100, 100]
  lower: [-2, -2]
  upper: [2, 2]
  boundary: [wall, wall]
let:
  omega: sqrt(0.2*gravity)
  # The water is a disc of radius 1, whose centre goes round at this distance from that of the bowl.
  orbit: 0.5
  h: max(0, 0.1*(1 - (x - orbit*cos(omega*t))^2 - (y - orbit*sin(omega*t))^2))
initial: &thacker
  depth: h
  velocity:
    - -orbit*omega*sin(omega*t)*(h > 0)
    - orbit*omega*cos(omega*t)*(h > 0)
exact: *thacker
time:
  end: 2*pi/omega
