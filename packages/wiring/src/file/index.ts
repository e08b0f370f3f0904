export type { WiringFile } from '../wiring-file.js';
export { parseWiring } from './parse.js';
export { wiringJsonSchema } from './schema.js';
export { wiringTemplate } from './template.js';
export { parseYamlFile, type YamlFile, type YamlFormat } from './yaml-file.js';
