import { startNavigation } from './navigation.js';
import { startSearch } from './search.js';

/**
 * The page's script is the compiled text of these functions, so each must use nothing but its argument.
 * A compiler that keeps names wraps inner functions in a `__name` of its own, which is therefore supplied.
 */
export const SCRIPT = [
  'const __name = (value) => value;',
  ...[startNavigation, startSearch].map((start) => `(${start.toString()})(window);`),
].join('\n');
