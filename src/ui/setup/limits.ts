/** The largest body of a call. It has room for a whole settings file as a JSON string. */
export const MAX_CALL_BYTES = 600 * 1024;
/** An upload is sent in pieces of this size, so that each arrives within the time limit of a request. */
export const PIECE_BYTES = 512 * 1024;
