import { messageOf } from '#platform';

/** Prints a line for each thing that is checked, and remembers which failed. */
export class Report {
  readonly failed = new Set<string>();

  async check(what: string, test: () => Promise<string>): Promise<void> {
    try {
      this.ok(what, await test());
    } catch (error) {
      this.fail(what, messageOf(error));
    }
  }

  ok(what: string, found: string): void {
    console.log(`ok      ${what}: ${found}`);
  }

  fail(what: string, problem: string): void {
    console.log(`FAILED  ${what}: ${problem}`);
    this.failed.add(what);
  }

  note(what: string, remark: string): void {
    console.log(`note    ${what}: ${remark}`);
  }

  untried(what: string, which: string): void {
    console.log(`untried ${what}: ${which}`);
  }
}
