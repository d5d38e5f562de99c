// A strip, less the dry ground at its ends.
// #include common/strip
// #include common/tiles

fn active_strip_of(invocation: Invocation) -> Strip {
  var strip = strip_of(invocation);
  if (!SKIPS_DRY_TILES) { return strip; }
  let rows = active_rows(strip.first.cell.x, vec2i(strip.first.cell.y, strip.end), vec2i(1));
  strip.first = site_at(vec3i(strip.first.cell.x, rows.x, 0));
  strip.end = rows.y;
  return strip;
}
