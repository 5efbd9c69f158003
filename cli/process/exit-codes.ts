/** Beside 0 and 1. They are Aspire's where it has the command, and docs/reference/codes.md lists them. */
export const EXIT = {
  startFailed: 2,
  /** As with `diff`, 1 is a finding and 2 is trouble, so that a CI job can tell them apart. */
  cannotCompare: 2,
  notFound: 7,
  noSuchSecret: 10,
  commandFailed: 16,
  waitTimedOut: 17,
  waitFailed: 18,
  interrupted: 130,
} as const;
