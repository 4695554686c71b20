/** What one caller may ask of the server. docs/operator/security.md states these. */
export const MAX_MESSAGE_BYTES = 16_384;
export const SIGN_INS_A_MINUTE = 20;
/** Passwords are hashed in turn, so one address must not fill the queue. */
export const SIGN_INS_AT_ONCE = 8;
export const REQUESTS_A_MINUTE = 6000;
export const MESSAGES_A_SECOND = 100;
export const MESSAGES_AT_ONCE = 3000;
export const MAX_SOCKETS = 2000;
/** So that viewers cannot leave no room for a desk. */
export const SOCKETS_KEPT_FOR_DESKS = 100;
