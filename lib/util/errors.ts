/** Something that the user can put right. The command line prints the message alone and exits with status 1. */
export class InputError extends Error {}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Runs `action`, and says what was being done in any input error that comes out of it. */
export async function naming<T>(doing: string, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${doing}: ${error.message}`) : error;
  }
}
