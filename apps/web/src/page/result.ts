import type { Outcome } from '../messages.js';
import { byId, element, save } from './dom.js';

/** Shows the report, or why there is none, in place of the last. The page's policy holds in the report too. */
export function showResult({ html, text, error, notes = [] }: Partial<Outcome>): Document | undefined {
  byId('notes').replaceChildren(...notes.map((note) => element('li', {}, note)));
  byId('failure').hidden = error === undefined;
  byId('reason').textContent = error ?? '';
  byId<HTMLButtonElement>('save-report').disabled = html === undefined;

  byId('report').replaceChildren(...(text === undefined ? [] : [element('pre', { id: 'log-verdict' }, text)]));
  if (html === undefined) return undefined;
  byId('save-report').onclick = () => save('report.html', html);

  const frame = element('iframe', { title: 'Report' });
  byId('report').append(frame);
  // The report's links to its own parts would not work from `srcdoc`, nor from a blob's URL in a page from disk.
  const report = frame.contentDocument!;
  report.write(html);
  report.close();
  return report;
}
