// Stands for staggered/mesh in a plain box, for the kernels that both schemes use.
// #include common/settings

fn rest_at(index: i32) -> f32 { return settings.referenceDensity; }
fn fraction_at(index: i32) -> f32 { return 1.0; }
fn is_in_body(index: i32) -> bool { return false; }
fn lift_at(index: i32) -> f32 { return 0.0; }
