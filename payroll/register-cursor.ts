/** Lines that are kept in view ahead of the cursor. */
const LOOK_AHEAD = 1000;

/**
 * Finds employees' lines in one register, reading it once and only as far as it is asked to.
 *
 * A register is in employee ID order, except that one made from a SHPS file has a line out of place wherever
 * an SSN led to the wrong ID. Sorting the lines in view keeps such a line from hiding those after it.
 */
export class RegisterCursor {
  private lines: string[] = [];
  private at = 0;
  private ended = false;

  /** `pages` hold whole lines. */
  constructor(private readonly pages: AsyncIterator<Buffer>) {}

  /** The cells of each employee, or none for one who has no line. IDs must rise, from call to call too. */
  async cellsOf(employeeIds: string[]): Promise<string[][]> {
    const found: string[][] = [];
    for (const employeeId of employeeIds) {
      const start = `${employeeId}\t`;
      while (!this.advanceTo(start)) await this.readPage();
      const line = this.lines[this.at];
      found.push(line?.startsWith(start) ? line.slice(start.length).split('\t') : []);
    }
    return found;
  }

  /** False if it needs another page first. */
  private advanceTo(start: string): boolean {
    const end = this.lines.length - (this.ended ? 0 : LOOK_AHEAD);
    while (this.at < end && this.lines[this.at]! < start) this.at++;
    return this.ended || this.at < end;
  }

  private async readPage(): Promise<void> {
    const page = await this.pages.next();
    if (page.done) {
      this.ended = true;
      return;
    }
    const added = page.value.toString().split('\n').slice(0, -1);
    this.lines = this.lines.slice(this.at).concat(added).sort();
    this.at = 0;
  }
}
