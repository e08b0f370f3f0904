import type { Catalogue } from './catalogue.js';

export const musbFindings: Catalogue = {};
