// The other interface files. Deadlines are those of the watched kinds, but any file that was sent can wait.
import { campusDate, campusTime } from '../../payroll/dates.js';
import { remediesForFile } from '../../payroll/requests/run-remedies.js';
import type { ConcernKind } from './kind.js';

export const waitingOtherFile: ConcernKind = {
  find: ({ others }) =>
    others.files
      .filter(({ needsOperator }) => needsOperator)
      .map((file) => ({
        id: `${file.subject}/${file.ticket}`,
        subject: file.subject,
        since: file.date,
        sentence: `${file.subject} is waiting for an operator.`,
        lines: [file.problem ?? ''],
        remedies: remediesForFile(file.subject, file),
      })),
};

export const overdueOtherFile: ConcernKind = {
  find({ others, now }) {
    const today = campusDate(now);
    // A deadline in the morning is for work of the night before, so only one at the day's end gets a reminder.
    const isNear = (dueAt: string): boolean =>
      dueAt === `${today} 23:59` && campusTime(now) >= `${today} 07:00`;
    return others.deadlines
      .filter(({ dueAt, late }) => late || isNear(dueAt))
      .map(({ subject, dueAt, late }) => ({
        subject,
        since: dueAt.slice(0, 10),
        sentence: `${subject} ${late ? `is late: it was due ${dueAt}` : 'is due today'} and is not delivered.`,
        remedies: [{ when: 'Once payroll has made the file', errand: 'send' }],
        alert: { key: `${late ? 'late' : 'due'}/${subject}/${today}` },
      }));
  },
};
