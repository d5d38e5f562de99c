import { describe, expect, test } from 'vitest';
import { blobSource } from '../src/io/bytes';
import { withTables } from '../src/io/series-file';

const folderWith = (contents) => ({ open: (_, use) => use(blobSource(new Blob([contents]))) });

async function seriesIn(contents, keys, end = 0) {
  const flood = keys ? { file: 'flow.csv', ...keys } : 'flow.csv';
  return (await withTables({ series: { flood }, let: { hour: 3600 }, time: { end } }, folderWith(contents))).series
    .flood;
}

const ratingIn = async (contents) =>
  (await withTables({ sides: { xUpper: { type: 'outflow', rating: 'weir.csv' } } }, folderWith(contents))).sides.xUpper
    .rating;

describe('a table reads as a clean one does', () => {
  const ROWS = [
    [0, 0.5],
    [5400, 1250.75],
    [90_000, -3],
  ];

  test.each([
    ['with no heading', '0,0.5\n5400,1250.75\n90000,-3'],
    [
      'with a title, comments and empty rows',
      'Gauge 12,,\n\n# notes\ntime,Q\r\n0,.5\r\n,\r\n5400,1250.75 # peak\r\n9e4,−3\r\nSource: us',
    ],
    ['with semicolons and decimal commas', '\ufeffZeit;Abfluss\n0;0,5\n5.400;1.250,75\n90.000;-3\n'],
    ['with quotes and thousands', '"time","flow, total"\n"0","0.5"\n"5,400","1,250.75"\n"90,000","-3"'],
    ['with spaces and decimal commas', '100 year flood\n  0   0,5\n5400 1250,75\n90000 -3'],
    ['in UTF-16 with tabs', Buffer.from('\ufefft\tq\n0\t0.5\n5400\t1250.75\n90000\t-3', 'utf16le')],
    ['in an old code page', Buffer.from('t,m³/s\n0,0.5\n5400,1250.75\n90000,-3', 'latin1')],
    ['with numbered rows, and its columns the other way', ',flow,time\n0,0.5,0\n1,1250.75,5400\n2,-3,90000'],
    ['in hours', 'Time (hrs),Q (m3/s)\n0,0.5\n1.5,1250.75\n25,-3'],
    ['in minutes, by a row of units', 'time,flow\nmin,m3/s\n0,0.5\n90,1250.75\n1500,-3'],
    ['in hours, by a heading in a comment', '# time_h q\n0 0.5\n1.5 1250.75\n25 -3'],
    ['in hours, by a note', 'Times in hours\nt,q\n0,0.5\n1.5,1250.75\n25,-3'],
    ['in seconds, whatever its title says', '24 hour storm\nt,q\n0,0.5\n5400,1250.75\n90000,-3'],
    [
      'with dates across a change of the clocks',
      '2024-03-31T00:00+01:00,0.5\n2024-03-31T01:30+01:00,1250.75\n2024-04-01T02:00+02:00,-3',
    ],
    ['with days first', '29/02/2024 23:00,0.5\n01/03/2024 00:30,1250.75\n01/03/2024 24:00,-3'],
    ['with months first', '2/29/24 11:00 PM,0.5\n3/1/24 12:30 AM,1250.75\n3/2/24 12:00 AM,-3'],
    [
      'with the order in its heading',
      'mm/dd/yyyy,q\n03/01/2024 00:00,0.5\n03/01/2024 01:30,1250.75\n03/02/2024 01:00,-3',
    ],
    [
      'with the date and the clock apart',
      'Date;Time;Q\n01.03.2024;00:00;0,5\n01.03.2024;01:30;1250,75\n02.03.2024;01:00;-3',
    ],
    ['with named months between spaces', '01MAR2024 00:00 0.5\n01MAR2024 01:30 1250.75\n02MAR2024 01:00 -3'],
    ['with a clock that counts on', '0:00,0.5\n1:30,1250.75\n25:00,-3'],
  ])('%s', async (_, contents) => expect(await seriesIn(contents)).toEqual(ROWS));

  test('with a clock that passes midnight, and with a date whose order does not matter', async () => {
    for (const contents of ['23:00,1\n00:30,2', '01/02/2024 10:00,1\n01/02/2024 11:30,2'])
      expect(await seriesIn(contents)).toEqual([
        [0, 1],
        [5400, 2],
      ]);
  });

  test('with its columns named or numbered', async () => {
    const contents = 'site,when (min),stage,Flow (m3/s)\n7,0,1,10\n7,1,2,20';
    expect(await seriesIn(contents, { time: 'when', value: 'flow' })).toEqual([
      [0, 10],
      [60, 20],
    ]);
    expect(await seriesIn(contents, { time: 2, value: 3 })).toEqual([
      [0, 1],
      [60, 2],
    ]);
    await expect(seriesIn(contents, { value: 'stag' })).rejects.toThrow(
      /series.flood.value: flow.csv has no column "stag".*stage/,
    );
  });

  test('as a rating curve', async () => {
    expect(await ratingIn('Q;Stage\n0;10,5\n4,5;11')).toEqual([
      [10.5, 0],
      [11, 4.5],
    ]);
  });
});

describe('a faulty table is refused with its line', () => {
  test.each([
    ['t,q\n0,1\n\n20,2\n10,3', /flow.csv, line 5: the rows are out of order/],
    ['t,q\n0,1\n10,2x\n20,3', /line 3: the value "2x" is not a number/],
    ['t,q\n0,1\n10,\n20,3', /line 3: the value is missing/],
    ['t,q\n0,1\n10,-9999\n20,3', /line 3: the value is missing/],
    ['t,q\n#VALUE!,1\n2024-03-01,2\n2024-03-02,3', /line 2: the time "#VALUE!" is not a date/],
    ['t,q\n5,1\n10,2', /line 2: the series starts at t = 5, after the run begins/],
    ['t,q\n0,1\n10,2,5\n20,3', /line 3: this row has more than the table's 2 columns/],
    ['t;q\n0;950\n10;1.250', /line 3: the value "1.250" is ambiguous/],
    ['01/02/2024,1\n02/02/2024,2', /line 2: "02\/02\/2024" may be day\/month\/year or month\/day\/year/],
    ['24/01/05,1\n24/01/06,2', /may be day\/month\/year or year\/month\/day/],
    ['2023-02-28,1\n2023-02-29,2', /line 2: the date "2023-02-29" is no day/],
    ['time (yr),q\n0,1\n1,2', /line 1: the unit of time/],
    ['t,stage,flow\n0,1,2\n1,2,3', /has the columns "t", "stage", "flow". Say which two/],
    ['PK\x03\x04\0\0', /is not text/],
  ])('%j', (contents, message) => expect(seriesIn(contents)).rejects.toThrow(message));

  test('one that ends before the run does', () =>
    expect(seriesIn('t,q\n0,1\n3600,2\n', undefined, '2*hour')).rejects.toThrow(
      /flow.csv, line 3: the series ends at t = 3600, before the run does at 7200/,
    ));

  test('a rating curve that falls', () =>
    expect(ratingIn('1,0\n2,5\n3,4')).rejects.toThrow(/weir.csv, line 3: the discharge must rise/));
});
