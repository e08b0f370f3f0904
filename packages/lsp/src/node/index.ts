export type { BoardReader, ServerOptions } from './options.js';
export { serve } from './server.js';
