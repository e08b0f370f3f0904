export type { BoardReader, ReadBoard, ServerOptions } from './options.js';
export { serve } from './server.js';
