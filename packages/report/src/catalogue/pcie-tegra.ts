import type { Catalogue } from './catalogue.js';

export const pcieTegraFindings: Catalogue = {};
