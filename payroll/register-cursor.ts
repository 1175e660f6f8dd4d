/** Characters that are kept in view ahead of the cursor: about a thousand lines. */
const LOOK_AHEAD = 32 * 1024;

const idAt = (lines: string, at: number): string => lines.slice(at, lines.indexOf('\t', at));
const nextLine = (lines: string, at: number): number => lines.indexOf('\n', at) + 1 || lines.length;

/**
 * A register is in employee ID order, except that one made from a SHPS file has a line out of place wherever an SSN
 * led to the wrong ID. Sorting the lines in view keeps such a line from hiding those after it.
 */
function inOrder(lines: string): string {
  for (let at = 0, previous = ''; at < lines.length; at = nextLine(lines, at)) {
    const id = idAt(lines, at);
    if (id < previous) return `${lines.slice(0, -1).split('\n').sort().join('\n')}\n`;
    previous = id;
  }
  return lines;
}

/** Finds employees' lines in one register, reading it once and only as far as it is asked to. */
export class RegisterCursor {
  private lines = '';
  private at = 0;
  private ended = false;

  /** `pages` hold whole lines. */
  constructor(private readonly pages: AsyncIterator<Buffer>) {}

  /** The cells of each employee, or none for one who has no line. IDs must rise, from call to call too. */
  async cellsOf(employeeIds: string[]): Promise<string[][]> {
    const found: string[][] = [];
    for (const employeeId of employeeIds) {
      while (!this.advanceTo(employeeId)) await this.readPage();
      const { lines, at } = this;
      const isListed = idAt(lines, at) === employeeId;
      found.push(
        isListed ? lines.slice(at + employeeId.length + 1, nextLine(lines, at) - 1).split('\t') : [],
      );
    }
    return found;
  }

  /** False if it needs another page first. */
  private advanceTo(employeeId: string): boolean {
    const { lines } = this;
    const end = lines.length - (this.ended ? 0 : LOOK_AHEAD);
    while (this.at < end && idAt(lines, this.at) < employeeId) this.at = nextLine(lines, this.at);
    return this.ended || this.at < end;
  }

  private async readPage(): Promise<void> {
    const page = await this.pages.next();
    if (page.done) {
      this.ended = true;
      return;
    }
    this.lines = inOrder(this.lines.slice(this.at) + page.value.toString());
    this.at = 0;
  }
}
