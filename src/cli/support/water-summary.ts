import {
  filmDepth,
  floodExtent,
  gaugePeak,
  isFlood,
  largestFroude,
  sectionPeak,
  type FloodExtent,
  type GaugePeak,
  type SectionPeak,
} from '../../analysis/flood';
import { gravityOf } from '../../case/equations';
import type { Case } from '../../case/schema';
import { formatFinely, formatNumber } from '../../common/format';
import { DEFAULT_ARRIVAL_DEPTH } from '../../model/flood-marks';
import type { Fields } from '../../model/fields';
import { lengthUnitOf } from '../../model/unit-names';
import type { BackendSimulation } from '../../simulation';
import { formatTable } from './print';

/** What `--json` says of shallow water. Records of earlier versions have only the first. */
export interface WaterSummary {
  /** At the end. */
  largestFroude?: number;
  volume?: Fields['volume'];
  /** If there is a shore that can move. */
  flooded?: FloodExtent;
  /** Of the probes. */
  gauges?: Record<string, GaugePeak>;
  sections?: Record<string, SectionPeak>;
  culverts?: Record<string, SectionPeak>;
}

export function waterSummary(simulation: BackendSimulation, fields: Fields): WaterSummary {
  const { case: definition, problem } = simulation;
  if (!problem.water) return {};
  const history = simulation.readHistory();
  const peaksOf = <Peak>(
    places: object | undefined,
    peakOf: (columns: typeof history, name: string) => Peak,
  ): Record<string, Peak> | undefined =>
    places && history.time.length > 0
      ? Object.fromEntries(Object.keys(places).map((name) => [name, peakOf(history, name)]))
      : undefined;
  return {
    largestFroude: largestFroude(problem, fields, filmDepth(definition, fields)),
    volume: fields.volume,
    flooded: fields.arrivalTime && isFlood(definition, fields) ? floodExtent(problem, fields) : undefined,
    gauges: peaksOf(definition.probes, gaugePeak),
    sections: peaksOf(definition.sections, sectionPeak),
    culverts: peaksOf(definition.culverts, sectionPeak),
  };
}

/** With a space before each. Empty where they are not known. */
type UnitNames = Record<'length' | 'speed' | 'area' | 'volume' | 'discharge' | 'time', string>;

function unitNames(definition: Case): UnitNames {
  const length = lengthUnitOf({ gravity: gravityOf(definition) });
  const [area, volume] = definition.grid.cells.length === 1 ? ['', '²'] : ['²', '³'];
  const unit = (rest: string): string => (length ? ` ${length}${rest}` : '');
  return {
    length: unit(''),
    speed: unit('/s'),
    area: unit(area),
    volume: unit(volume),
    discharge: unit(`${volume}/s`),
    time: length ? ' s' : '',
  };
}

const amount = (value: number): string => formatFinely(value, Infinity, 6);

function formatVolume({ initial, final, in: entered, out }: NonNullable<Fields['volume']>, unit: string): string {
  const imbalance = final - initial - entered + out;
  const share = imbalance && Math.abs(imbalance) / Math.max(initial + entered, final);
  return formatTable([
    ['Volume', 'initial', 'in', 'out', 'final', 'imbalance'],
    [
      ` ${unit}`,
      ...[initial, entered, out, final].map(amount),
      `${formatNumber(imbalance, 2)} (${formatNumber(share, 2)} of all the water)`,
    ],
  ]);
}

function formatFlooded(extent: FloodExtent, definition: Case, units: UnitNames): string {
  const { area, maxDepth, maxSpeed, isSpreading } = extent;
  if (area === 0)
    return `No dry ground came under ${definition.arrivalDepth ?? DEFAULT_ARRIVAL_DEPTH}${units.length} of water`;
  const unfinished = isSpreading ? '\n  It was still spreading at the end: a later time.end would flood more' : '';
  return `Flooded ${amount(area)}${units.area} of dry ground, up to ${formatNumber(maxDepth, 3)}${units.length} deep and at up to ${formatNumber(maxSpeed, 3)}${units.speed}${unfinished}`;
}

/** Paragraphs for people. */
export function formatWater(summary: WaterSummary, definition: Case): (string | undefined)[] {
  const { volume, flooded, gauges = {}, sections, culverts } = summary;
  if (summary.largestFroude === undefined) return [];
  const units = unitNames(definition);
  const when = (time: number): string =>
    `${formatFinely(time, Infinity, 5)}${units.time}${time >= (1 - 1e-6) * definition.time.end ? ' (the end)' : ''}`;
  const ofGauges = Object.entries(gauges).map(([name, { peakSurface, peakDepth, peakTime }]) =>
    peakSurface === null
      ? [`  ${name}`, 'stayed dry', '', '']
      : [
          `  ${name}`,
          formatFinely(peakSurface, Math.min(0.001, Math.max(peakDepth / 100, 1e-6))) + units.length,
          formatNumber(peakDepth) + units.length,
          when(peakTime!),
        ],
  );
  const ofSections = Object.entries({ ...sections, ...culverts }).map(
    ([name, { peakDischarge, peakTime, volume: passed }]) =>
      peakTime === null
        ? [`  ${name}`, 'no flow', '', '']
        : [`  ${name}`, formatNumber(peakDischarge) + units.discharge, when(peakTime), amount(passed) + units.volume],
  );
  const table = (headings: string[], rows: string[][]): string | undefined =>
    rows.length > 0 ? formatTable([headings, ...rows]) : undefined;
  return [
    flooded && formatFlooded(flooded, definition, units),
    volume && formatVolume(volume, units.volume),
    table(['Gauge', 'peak surface', 'peak depth', 'at'], ofGauges),
    table([culverts ? 'Through' : 'Section', 'peak discharge', 'at', 'volume'], ofSections),
  ];
}
