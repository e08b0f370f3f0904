export { TegraEhciModel, type TegraEhciChip, type TegraEhciInstance } from './controllers.js';
