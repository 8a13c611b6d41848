/** A rule's code, and the check that says how `Subject` breaks it, if it does. */
export type Rule<Subject> = readonly [code: string, check: (subject: Subject) => string | false | undefined];

/** The first broken rule, worded as an errorNote is: the code, then the message. */
export function firstBroken<Subject>(
  rules: readonly Rule<Subject>[],
  subjects: readonly Subject[],
): string | undefined {
  for (const subject of subjects) {
    for (const [code, check] of rules) {
      const message = check(subject);
      if (message) return `${code} ${message}`;
    }
  }
  return undefined;
}
