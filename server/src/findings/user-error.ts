/** The job cannot be done, for a cause that the user can mend. Shown as one line, with no stack. */
export class UserError extends Error {}
