import { expect, test } from 'vitest';
import { addDays } from '../../payroll/dates.js';
import { deadlineOf, unmetDeadlines } from '../../payroll/other-files/deadlines.js';
import { findKind, nameFile } from '../../payroll/other-files/interface-files.js';
import { countRecords } from '../../payroll/other-files/whole-records.js';
import { isWorkingDay, weekdayOf } from '../../payroll/working-days.js';
import { readSettings } from '../../runtime/settings.js';
import { inPieces } from '../support/files.js';

test.for([
  ['UNION495', '2003-07-15', '2003-08-12 23:59'],
  ['UNION495', '2009-12-31', '2010-01-13 23:59'], // New Year's Day is a Friday
  ['UNION495', '2010-12-31', '2011-01-12 23:59'], // and here a Saturday, observed in the old year
  ['UNION495', '2009-06-01', '2009-07-13 23:59'], // July 4 is a Saturday
  ['UNION495', '2009-10-31', '2009-11-12 23:59'],
  ['SLIEMP', '2009-01-12', '2009-01-13 08:00'],
  ['SLIEMP', '2009-01-16', '2009-01-20 08:00'], // made on the Friday before a Monday holiday
  ['SLIEMP', '2008-11-10', '2008-11-12 08:00'],
  ['SLIEMP', '2013-12-23', '2013-12-26 08:00'],
  ['SLIEMP', '2013-12-30', '2014-01-02 08:00'],
  ['SPAYBANK', '2009-12-31', '2010-01-01 08:00'],
])('%s of %s is due %s', ([kind, date, dueAt]) => {
  expect(deadlineOf(findKind(kind), date)).toBe(dueAt);
});

test("2021's holidays, as they are observed", () => {
  const days = Array.from({ length: 365 }, (_, at) => addDays('2021-01-01', at));
  const holidays = days.filter((day) => ![0, 6].includes(weekdayOf(day)) && !isWorkingDay(day));
  expect(holidays.map((day) => day.slice(5)).join(' ')).toBe(
    '01-01 01-18 02-15 03-26 05-31 06-18 07-05 09-06 11-11 11-25 11-26 12-24 12-31',
  );
});

const watchOf = (env) => readSettings(env, ['send']).send.watch;

test('a setting adds and removes holidays, and a bad one is refused', () => {
  const due = (FSA_HOLIDAYS) =>
    deadlineOf(findKind('UNION495'), '2009-10-31', watchOf({ FSA_HOLIDAYS }).holidays);
  expect([due('-2009-11-11'), due('+2009-11-02, 2009-11-03')]).toEqual([
    '2009-11-11 23:59',
    '2009-11-16 23:59',
  ]);
  for (const env of [
    { FSA_HOLIDAYS: '11/11' },
    { FSA_WATCH_FILES: 'UNION' },
    { FSA_RECORD_LENGTHS: 'UNION495' },
  ])
    expect(() => watchOf(env)).toThrow(Object.keys(env)[0]);
});

test('only the kinds that are named are watched, and a delivered file meets its deadline', () => {
  const cycles = [{ code: 'MO', endDate: '2009-01-31', checkDate: '2009-02-02' }];
  const late = (FSA_WATCH_FILES, delivered = [], since = '2009-01-01') =>
    unmetDeadlines(watchOf({ FSA_WATCH_FILES }), { now: '2009-02-12 09:00', since }, delivered, cycles)
      .filter((deadline) => deadline.late)
      .map(({ subject }) => subject);
  const all = 'union495,SLIEMP,SLICUR,SPAYBANK';
  expect(late('')).toEqual([]);
  expect(late(all)).toEqual(['UNION495.JAN09', 'SLIEMP.E020909', 'SLICUR.MO.E013109', 'SPAYBANK.2009-02-11']);
  expect(late(all, [], '2009-02-12 08:30')).toEqual([]);
  const sent = [
    ['UNION495', '2009-01-01'],
    ['SLIEMP', '2009-02-06'],
    ['SLICUR', '2009-01-31', 'MO'],
    ['SPAYBANK', '2009-02-12'],
  ];
  expect(
    late(
      all,
      sent.map(([kind, date, code]) => nameFile(findKind(kind), date, code)),
    ),
  ).toEqual([]);
});

const record = 'x'.repeat(100);

test.for([
  ['no line ends', record.repeat(3), 3],
  ['LF', `${record}\n`.repeat(101), 101],
  ['CRLF', `${record}\r\n`.repeat(3), 3],
  ['NL', `${record}\x15`.repeat(3), 3],
  ['no last line end', `${record}\n${record}`, 2],
  ['nothing', '', 'empty'],
  ['a cut', record.repeat(3).slice(1), 'not whole'],
  ['a cut line', `${record}\n${record.slice(1)}\n`, 'not whole'],
  ['trimmed lines that add up', `${'x'.repeat(49)}\n`.repeat(2), 'not whole'],
  ['half a CRLF', `${record}\r`, 'not whole'],
])('records with %s', async ([, text, expected]) => {
  const counting = countRecords(inPieces(Buffer.from(text, 'latin1'), 77), findKind('SLIDEDG'));
  if (typeof expected === 'number') expect((await counting).records).toBe(expected);
  else await expect(counting).rejects.toThrow(expected);
});
