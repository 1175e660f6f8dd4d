// Requests as the desk makes them, with no Temporal.
import { correct } from '../../database/ledger/corrections/requests.js';
import { RULES } from './payroll.js';

export const request = async (db, name, asked) =>
  (await correct({ db, rules: RULES }, name, asked, asked)).outcome;

export const adjustCycle = (db, asked) => request(db, 'reprocess', asked);
export const requestReplacement = (db, asked) => request(db, 'replace', asked);
