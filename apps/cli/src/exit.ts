/** The command's exit statuses. */
export const EXIT = { clean: 0, findings: 1, unusable: 2 } as const;

/** Arguments or input that cannot be used. Its message is all that the user sees. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}
