export { parseProject, type BoardSettings, type Project, type ProjectBoard, type ProjectFolder } from './project.js';
export { projectJsonSchema } from './schema.js';
