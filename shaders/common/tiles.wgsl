// Lets a kernel pass over dry ground that no water can reach in a step. src/gpu/staggered/tiles.ts says how.
// #include common/grid

const SKIPS_DRY_TILES: bool = FROM_HOST;
// A tile is 2^TILE_SHIFT cells wide, and there are so many along x and y.
const TILE_SHIFT: u32 = FROM_HOST;
let TILES: vec3i = FROM_HOST;
const TILE_VECTORS: i32 = FROM_HOST;

// One bit a tile.
@group(0) @binding(28) var<uniform> activeTiles: array<vec4u, TILE_VECTORS>;

fn is_active(tile: vec2i) -> bool {
  let number = u32(tile.x + TILES.x * tile.y);
  let halves = select(activeTiles[number >> 7].xy, activeTiles[number >> 7].zw, (number & 64u) != 0u);
  return ((select(halves.x, halves.y, (number & 32u) != 0u) >> (number & 31u)) & 1u) != 0u;
}

// Of the `rows` from x up to y in a column, those from the first active tile to the last. A cell spans `spans` of the grid's.
fn active_rows(column: i32, rows: vec2i, spans: vec2i) -> vec2i {
  if (!SKIPS_DRY_TILES) { return rows; }
  if (any(spans > vec2i(1i << TILE_SHIFT)) || rows.x >= rows.y) { return rows; }
  let x = min((column * spans.x) >> TILE_SHIFT, TILES.x - 1);
  var tiles = vec2i(1i << 16, -1);
  for (var y = (rows.x * spans.y) >> TILE_SHIFT; (y << TILE_SHIFT) < rows.y * spans.y; y++) {
    if (is_active(vec2i(x, min(y, TILES.y - 1)))) { tiles = vec2i(min(tiles.x, y), y); }
  }
  let found = clamp(((tiles + vec2i(0, 1)) << vec2u(TILE_SHIFT)) / spans.y, rows.xx, rows.yy);
  return select(rows.xx, found, tiles.y >= 0);
}
