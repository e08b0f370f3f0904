import { parseWiring } from '@sdk/board/wiring';
import { readText } from '../read-text.js';

export const readWiring = (path: string) => parseWiring(readText(path, 'wiring file'), path);
