import type { Catalogue } from './catalogue.js';

export const systemFindings: Catalogue = {};
