/** What the server does with an error that is its own, where it need not stop for it. */
import { messageOf } from '../../util/errors';

/** Tells whoever runs the computer, with the stack. */
export const logFault = (error: unknown): void => console.error('Signaldesk met a fault of its own:', error);

/** Logs the error, and gives the reason for the command that it ended. */
export function faultReason(error: unknown): string {
  logFault(error);
  return `The server met a fault of its own (${messageOf(error)}). Some of the command may have been done: check the diagram`;
}

/** Runs something whose failure must not keep the rest from being done. */
export function despiteFault(action: () => void): void {
  try {
    action();
  } catch (error) {
    logFault(error);
  }
}
