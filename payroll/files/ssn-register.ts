import { maskSsn } from './show-record.js';

const MAX_CAMPUSES = 4096;
const MAX_LISTED = 100;

/** Finds SSNs that more than one campus sends, at eight bytes per entry. */
export class SsnRegister {
  private readonly campuses: string[] = [];
  /** SSN and campus packed in one number, so that sorting brings an SSN's entries together. */
  private entries = new Float64Array(1024);
  private size = 0;

  add(ssn: string, campus: string): void {
    if (!this.campuses.includes(campus)) this.campuses.push(campus);
    if (this.size === this.entries.length) {
      const larger = new Float64Array(this.size * 2);
      larger.set(this.entries);
      this.entries = larger;
    }
    this.entries[this.size] = Number(ssn) * MAX_CAMPUSES + this.campuses.indexOf(campus);
    this.size++;
  }

  /** Warnings with the SSN masked. */
  sharedBetweenCampuses(): string[] {
    const warnings: string[] = [];
    let previous = -1;
    let found = 0;
    for (const entry of this.entries.subarray(0, this.size).toSorted()) {
      const ssn = Math.floor(entry / MAX_CAMPUSES);
      const shared = entry !== previous && ssn === Math.floor(previous / MAX_CAMPUSES);
      if (shared) found++;
      if (shared && found <= MAX_LISTED) {
        const [first, second] = [previous, entry].map((packed) => this.campuses[packed % MAX_CAMPUSES]);
        warnings.push(`SSN ${maskSsn(String(ssn).padStart(9, '0'))} is at campuses ${first} and ${second}.`);
      }
      previous = entry;
    }
    if (found > MAX_LISTED) warnings.push(`${found - MAX_LISTED} more SSNs are at two campuses.`);
    return warnings;
  }
}
