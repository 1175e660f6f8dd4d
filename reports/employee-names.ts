// Employees' names, for the two commands that show them on request. No name stands in a statement, which the server may log.
import { fileText } from '../payroll/text.js';
import type { Queryable } from '../database/connection.js';

export interface NamedEmployee {
  employeeId: string;
  /** `Plain, Ada M` */
  name: string;
  department: string;
}

function everyone(db: Queryable): Promise<NamedEmployee[]> {
  return db.query(
    `select rtrim(employee_id) as "employeeId", coalesce(trim(home_dept), '') as department,
            concat_ws(', ', nullif(trim(last_name), ''), nullif(trim(concat_ws(' ', trim(first_name), trim(middle_name))), '')) as name
     from pps.pppvzper_per order by 3, 1`,
  );
}

export const namesById = async (db: Queryable): Promise<Map<string, string>> =>
  new Map((await everyone(db)).map(({ employeeId, name }) => [employeeId, name]));

/** A name's words as someone would type them from hearing it: with no capitals, accents or apostrophes. */
export const wordsOf = (name: string): string[] =>
  fileText(name)
    .toLowerCase()
    .replace(/['`]/g, '')
    .match(/[a-z0-9]+/g) ?? [];

/** Those whose name holds each of the words, in any order. */
export async function findByName(db: Queryable, words: string[]): Promise<NamedEmployee[]> {
  return (await everyone(db)).filter(({ name }) => {
    const plain = wordsOf(name).join(' ');
    return words.every((word) => plain.includes(word));
  });
}
