import { expect, test } from 'vitest';
import { cleanRowsOf, example, headed, lines, read } from './tools.js';

const singleQuoted = (rows, delimiter) =>
  lines(rows.map((row) => row.map((cell) => `'${cell.replaceAll("'", "''")}'`).join(delimiter)));

test.for(['pppper', 'ppppay', 'pppben', 'pppdrc'])(
  '%s reads alike with every cell in single quotes',
  async (table) => {
    const { rows, refusal } = await read(table, singleQuoted(example(table), '|'));
    expect(rows ?? refusal).toEqual(await cleanRowsOf(table));
  },
);

test.for([
  ["'Tolland'", 'Tolland'],
  ["O\\'Tolland", "O'Tolland"],
  ["'O\\'Tolland'", "O'Tolland"],
  ["'O''Tolland'", "O'Tolland"],
  ["'O'Tolland'", "O'Tolland"],
  ['Jo \\"Red\\"', 'Jo "Red"'],
  ["''", ''],
  ["'Ofa", "'Ofa"],
  ["'A' and 'B'", "'A' and 'B'"],
])('the cell %s is %j', async ([cell, meant]) => {
  expect((await read('pppper', headed('pppper', `1,Ada,,${cell},,,,`))).rows[0][3]).toBe(meant);
});

test('an escaped quote shows that the backslashes of its file are escapes', async () => {
  const { rows } = await read('ppppay', headed('ppppay', "1,,1 King\\'s Rd\\nRear,C\\\\O Plain,,,,"));
  // As COPY takes it, so one backslash is two.
  expect(rows[0].slice(2, 4)).toEqual(["1 King's Rd Rear", 'C\\\\O Plain']);
});

test.for(["'Plain, Jr.'", 'Plain\\, Jr.', '"Jo \\"Red\\" Plain"'])(
  'the cell %s is refused, with advice that works',
  async (cell) => {
    const { refusal } = await read('pppper', headed('pppper', `1,Ada,,${cell},,,,`));
    expect(refusal).toMatch(/export it with double quotes|inside quotes, write it twice/);
    const { rows } = await read('pppper', headed('pppper', '1,Ada,,"Jo ""Red"" Plain, Jr.",,,,'));
    expect(rows[0][3]).toBe('Jo "Red" Plain, Jr.');
  },
);
