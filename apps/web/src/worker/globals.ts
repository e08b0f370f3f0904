// The bundler puts each of these in place of the global of its name.
import { sha256 } from '@noble/hashes/sha2.js';

export { Buffer } from 'buffer/index.js';

/** A host that serves plain HTTP gets no `crypto.subtle`, and the report hashes its script and its styles. */
const digest = (_algorithm: 'SHA-256', data: Uint8Array) => Promise.resolve(sha256(data));
export { digest as 'crypto.subtle.digest' };
