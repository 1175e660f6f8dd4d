// After a new migration, rewrite the file with: npx vitest run --project main schema-file --update
import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import { packageFile } from '../../database/package-files.js';
import { test } from '../support/fixtures.js';

const OURS = `('pps'::regnamespace, 'fsa'::regnamespace)`;
const STATEMENTS = String.raw`
  select 1 as rank, oid::regclass::text as name, format(E'create table %s (\n  %s\n);', oid::regclass, array_to_string(
      array(select concat_ws(' ', attname, format_type(atttypid, atttypmod),
                             case when attcollation = '"C"'::regcollation then 'collate "C"' end,
                             case when attnotnull then 'not null' end,
                             case when attidentity <> '' then 'generated always as identity' end,
                             'default ' || pg_get_expr(adbin, adrelid))
            from pg_attribute left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum)
            where attrelid = c.oid and attnum > 0 and not attisdropped order by attnum)
      || array(select pg_get_constraintdef(oid) from pg_constraint where conrelid = c.oid order by conname), E',\n  ')) as sql
  from pg_class c where relnamespace in ${OURS} and relkind = 'r'
  union all
  select 1, indrelid::regclass::text, pg_get_indexdef(indexrelid) || ';' from pg_index join pg_class c on c.oid = indrelid
  where relnamespace in ${OURS} and indexrelid not in (select conindid from pg_constraint)
  union all
  select 2, oid::regclass::text, format(E'create view %s as\n%s', oid::regclass, pg_get_viewdef(oid, true))
  from pg_class where relnamespace in ${OURS} and relkind = 'v'
  union all
  select 3, proname, rtrim(pg_get_functiondef(oid), E'\n') || ';' from pg_proc where pronamespace in ${OURS}
  union all
  select 4, tgname, pg_get_triggerdef(oid) || ';' from pg_trigger where not tgisinternal`;

test('database/schema.sql is what the migrations make', async ({ store }) => {
  const rows = await store.db.query(
    `select sql from (${STATEMENTS}) parts order by rank, name collate "C", sql like 'CREATE%', sql collate "C"`,
  );
  const heading =
    '-- The current schema, for reading. test/database/schema-file.test.ts writes it from the migrations.';
  await expect(`${[heading, ...rows.map(({ sql }) => sql)].join('\n\n')}\n`).toMatchFileSnapshot(
    packageFile('database/schema.sql'),
  );
});

test("one module writes a cycle's state", () => {
  const writes = String.raw`(update|insert into|delete from) (fsa\.cycle|fsa\.owed|pps\.pppshp)\b`;
  const folders = ['activities', 'client', 'database', 'exports', 'ledger', 'reports', 'runtime', 'worker'];
  const found = execFileSync('grep', ['-rlE', '--include=*.ts', writes, ...folders], { cwd: packageFile() });
  expect(String(found)).toBe('ledger/cycles/transitions.ts\n');
});
