export { formatHtmlReport } from './page.js';
