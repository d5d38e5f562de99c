// The one way in which a stencil reaches a cell's neighbours, as in src/model/sides.ts. Beyond a side or a closed face the
// neighbour is a ghost: a · interior + b. The host chooses geometry/box or geometry/runs, which both have
//
//     fn neighbour(site: Site, axis: i32, offset: i32) -> Neighbour
//     fn room_along(site: Site, axis: i32) -> vec2i
//     fn ends_at_opening(site: Site, axis: i32, upper: bool) -> bool
//     fn pressure_ghost(interior: f32, at: Neighbour) -> f32
//
// and likewise sigma_ghost, tracer_ghost, state_ghost (q, σ), start_ghost (those of Wⁿ), flow_ghost (u, σ) and
// viscous_flow_ghost.
// #include generated/stencils
