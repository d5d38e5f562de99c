// Stands for geometry/cells in a plain box, where a kernel takes every cell.

fn is_skipped(index: i32) -> bool {
  return false;
}
