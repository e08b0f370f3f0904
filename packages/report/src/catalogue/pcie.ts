import type { Catalogue } from './catalogue.js';

export const pcieFindings: Catalogue = {};
