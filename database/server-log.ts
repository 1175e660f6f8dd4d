// Keeps SSNs out of PostgreSQL's own log. They travel only as parameters and in COPY, never in a statement's text.

interface Guard {
  setting: string;
  safe: string;
  /** It is needed only where this SQL is true. */
  when?: string;
  /** What to set for the whole server instead, if `safe` would not do there. */
  forServer?: string;
}

const ALWAYS: Guard[] = [
  // A logged statement's parameters, such as a piece of a vendor file.
  { setting: 'log_parameter_max_length', safe: '0' },
  { setting: 'log_parameter_max_length_on_error', safe: '0' },
  // The row that a failed or cancelled statement was working on.
  { setting: 'log_error_verbosity', safe: 'terse' },
  // A plan can quote its parameters.
  {
    setting: 'auto_explain.log_min_duration',
    safe: '-1',
    when: `current_setting('auto_explain.log_min_duration', true) is not null`,
  },
];

/** A CSV or JSON log ignores `terse`, so there only silence keeps out the row at which a COPY was stopped. */
const IN_COPY: Guard = {
  setting: 'log_min_messages',
  safe: 'panic',
  when: `current_setting('log_destination') ~* 'csvlog|jsonlog'`,
  forServer: 'log_destination = stderr',
};

/** Most of these need a privilege. Without it the work goes on, and `UNGUARDED` names the setting. */
function whereAllowed(guards: Guard[], value: (guard: Guard) => string, isLocal: boolean): string {
  const attempts = guards.map(
    (guard) => `begin
      perform set_config('${guard.setting}', ${value(guard)}, ${isLocal}) where ${guard.when ?? true};
    exception when insufficient_privilege or undefined_object then null; end;`,
  );
  return `do $$ begin ${attempts.join(' ')} end $$`;
}

const toSafe = ({ safe }: Guard): string => `'${safe}'`;

export const GUARD_LOG = {
  session: whereAllowed(ALWAYS, toSafe, false),
  transaction: whereAllowed(ALWAYS, toSafe, true),
  beforeCopy: whereAllowed([IN_COPY], toSafe, true),
  afterCopy: whereAllowed([IN_COPY], () => 'null', true),
};

const LOADS = `exists (select from pg_class where relname = 'ppppay' and has_table_privilege(oid, 'insert'))`;

/** After `beforeCopy`, this lists each `setting` that could put SSNs in the log and that the role may not change. */
export const UNGUARDED = [...ALWAYS, { ...IN_COPY, when: `${IN_COPY.when} and ${LOADS}` }]
  .map(
    ({ setting, safe, when = 'true', forServer = `${setting} = ${safe}` }) =>
      `select '${setting}' as setting, '${forServer}' as "forServer"
       where ${when} and current_setting('${setting}', true) <> '${safe}'`,
  )
  .join(' union all ');
