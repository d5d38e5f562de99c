import { filmDepth, isFlood } from '../analysis/flood';
import type { Case } from '../case/schema';
import { extent, largestFinite, magnitude, type Field } from '../common/field';
import { formatNumber } from '../common/format';
import type { Fields } from '../model/fields';
import type { Model } from '../model/model';
import { lengthUnitOf } from '../model/unit-names';
import type { Corners } from '../model/regrid';
import { terrainRelief } from './ground';
import { landmarksOf } from './landmarks';
import { mapOf, overGround } from './panels';
import { colourScale, drawable, fluidExtent, type ColourScale } from './plot/colours';
import type { HeatMap } from './plot/heat-map';
import { clockOf, withUnit } from './units';

interface Flood {
  definition: Case;
  problem: Model;
  fields: Fields;
  isFrame?: boolean;
  window?: Corners;
}

/** The scale of depths spans at least a factor of ten, and at most this. */
const WIDEST_DEPTHS = 50;

/** A lake that floods no more than this share of what it covers only laps at its shore, and its waves tell more. */
const LAPPING_SHARE = 0.02;

/** Whether there is ground to be seen: some that is dry or has been, that has no data, or that stands above other water. */
export function showsGround({ definition, problem, fields }: Flood): boolean {
  const { depth, surface, bed } = fields;
  const isLand = (owner: number): boolean => owner > problem.bodies.length;
  return (
    isFlood(definition, fields) ||
    (problem.solids?.owner.some(isLand) ?? false) ||
    extent(bed!).highest > extent(surface!.filter((_, cell) => depth![cell] > 0)).lowest
  );
}

/** Draws a field over the shaded ground, in the cells where `depths` are more than a film. */
type Mapper = (
  title: string,
  field: Float64Array,
  depths: Float64Array,
  scale: (shown: Field) => ColourScale,
) => HeatMap;

function mapperOf({ definition, problem, window }: Flood, film: number): Mapper {
  const { cover } = terrainRelief(problem);
  return (title, field, depths, scale) => {
    const values = field.map((value, cell) => (depths[cell] > film && !cover[cell] ? value : NaN));
    return { ...overGround(problem, mapOf(problem, title, values, scale, window)), landmarks: landmarksOf(definition) };
  };
}

/** Logarithmic, so that a flood plain shows beside its river. */
function depthScale(deepest: number, film: number): ColourScale {
  const highest = Math.max(deepest, 10 * film) || 1;
  const lowest = Math.max(film, highest / WIDEST_DEPTHS);
  const power = Math.floor(Math.log10(highest));
  const round = [power - 2, power - 1, power].flatMap((each) => [1, 2, 5].map((digit) => digit * 10 ** each));
  const ticks = round.filter((depth) => depth >= lowest && depth <= highest);
  return { map: 'water', logarithmic: true, lowest, highest, ticks };
}

/** The depth, and its greatest; then how fast and when a flood came, or else how the water stands and moves now. */
export function floodMaps(flood: Flood): HeatMap[] {
  const { definition, problem, fields, isFrame } = flood;
  const { depth, maxDepth = depth, maxSpeed, arrivalTime } = fields as Fields & { depth: Float64Array };
  const film = filmDepth(definition, fields);
  const unit = lengthUnitOf(problem.water);
  const { level } = problem.water!;
  const wetMap = mapperOf(flood, film);
  const speedUnit = unit && `${unit}/s`;
  const depths = (): ColourScale => depthScale(largestFinite(maxDepth), film);
  const speeds = (shown: Field): ColourScale => ({ ...colourScale(fluidExtent(shown), 'size'), map: 'rush' });

  const deep = wetMap(`${withUnit('Depth', unit)}, where over ${formatNumber(film, 2)}`, depth, depth, depths);
  const speed = (): HeatMap => wetMap(withUnit('Speed', speedUnit), magnitude(fields.velocity), depth, speeds);
  const elevation = (): HeatMap =>
    wetMap(
      withUnit('Surface over its level at rest', unit),
      fields.surface!.map((height) => height - level),
      depth,
      (shown) => colourScale(fluidExtent(shown), 'signed'),
    );
  if (isFrame) return definition.dryDepth === undefined ? [deep, speed()] : [deep, elevation(), speed()];

  const deepest = wetMap(withUnit('Greatest depth', unit), maxDepth, maxDepth, depths);
  const reached = arrivalTime?.filter((time) => time >= 0) ?? new Float64Array();
  const isLapping = reached.filter((time) => time > 0).length <= LAPPING_SHARE * reached.length;
  if (!arrivalTime || isLapping) return [deep, deepest, elevation(), speed()];
  const clock = clockOf(problem, fields.time);
  return [
    deep,
    deepest,
    wetMap(withUnit('Greatest speed', speedUnit), maxSpeed!, maxDepth, speeds),
    wetMap(withUnit('Time of arrival', clock.unit), clock.read(arrivalTime), maxDepth, (shown) => ({
      ...drawable(fluidExtent(shown)),
      map: 'sequential',
    })),
  ];
}
