import type { Diagram, DiagramLink, DiagramPad, DiagramPart, FindingReport } from '@sdk/board';
import { findingId, type Links } from '../links.js';
import { markup, type Content } from '../markup.js';
import { labelOf, layOut, LINE, PADDING, textOf, type Box, type Route } from './layout.js';

/** More would be unreadable, and slow to lay out. */
const MOST_PARTS = 400;

const pixels = (value: number) => Math.round(value * 10) / 10;

/** The diagram as SVG, with a key. Its boxes lead to their devices, and its marks to their findings. */
export function diagramFigure(
  bus: string,
  diagram: Diagram,
  findings: readonly FindingReport[],
  links: Links,
): Content {
  const { parts, pads } = diagram;
  if (parts.length > MOST_PARTS)
    return markup`<p class="muted">The diagram is left out: it has ${parts.length} parts.</p>`;
  const placed = layOut(diagram);
  const [width, height] = [Math.ceil(placed.width), Math.ceil(placed.height)];
  const each = <Item, Place>(
    items: readonly Item[],
    places: readonly Place[],
    draw: (item: Item, place: Place) => Content,
  ) => items.map((item, index) => places[index] !== undefined && draw(item, places[index]));

  return markup`<figure class="diagram">
    <div class="scroll">
      <svg viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="group" aria-label="${bus} wiring">
        ${each(pads, placed.pads, (pad, box) => [padShape(pad, box), pins(pad.findings, box, findings)])}
        ${placed.controls.map((route) => markup`<path class="wire control" d="${pathOf(route)}"/>`)}
        ${each(diagram.links, placed.links, ({ state }, route) => markup`<path class="wire ${state}" d="${pathOf(route)}"/>`)}
        ${each(parts, placed.parts, (part, box) => [partShape(part, box, findings, links), pins(part.findings, box, findings)])}
        ${each(diagram.links, placed.links, (link, route) => linkLabel(link, route, parts, findings))}
      </svg>
    </div>
    <figcaption>
      <span class="key up">up</span><span class="key idle">not tested, or off</span>
      <span class="key assumed">assumed or disabled</span><span class="key down">down</span>
      <span class="key line dead">dead link</span><span class="key line broken">broken link</span>
      <span>Choose a box for its device, or a red mark for its finding.</span>
    </figcaption>
  </figure>`;
}

const rectangle = ({ x, y, width, height }: Box) =>
  markup`<rect x="${pixels(x)}" y="${pixels(y)}" width="${pixels(width)}" height="${pixels(height)}" rx="6"/>`;

function pathOf({ points }: Route): string {
  const steps = points.map(({ x, y }, index) => {
    const before = points[index - 1];
    if (!before) return `M${pixels(x)} ${pixels(y)}`;
    const middle = pixels((before.x + x) / 2);
    return `C${middle} ${pixels(before.y)} ${middle} ${pixels(y)} ${pixels(x)} ${pixels(y)}`;
  });
  return steps.join('');
}

function padShape({ title, disabled }: DiagramPad, box: Box): Content {
  const text = `pad ${title.slice(0, 18)}${disabled ? ' · disabled' : ''}`;
  return markup`<g class="pad">${rectangle(box)}<text x="${pixels(box.x + PADDING)}" y="${pixels(box.y + LINE - 1)}">${text}</text></g>`;
}

function partShape(part: DiagramPart, box: Box, findings: readonly FindingReport[], links: Links): Content {
  const { caption, title, details } = textOf(part);
  const lines = [
    { style: 'caption', text: caption },
    ...title.map((text) => ({ style: 'title', text })),
    ...details.map((text) => ({ style: 'detail', text })),
  ].map(({ style, text }, index) => {
    return markup`<text class="${style}" x="${pixels(box.x + PADDING)}" y="${pixels(box.y + LINE * (index + 1) + 1)}">${text}</text>`;
  });
  const blame = findings[part.findings[0] ?? -1]?.severity;
  const summary = [`${caption}: ${part.title}`, ...part.details, part.node].filter(Boolean).join('; ');
  const shape = markup`<g class="part ${part.state}${blame && ` blamed-${blame}`}"><title>${summary}</title>${rectangle(box)}${lines}</g>`;
  const id = links.idOf(part.device);
  return id ? markup`<a href="#${id}" aria-label="${summary}">${shape}</a>` : shape;
}

/** The numbers of the findings whose mistake is in a box, on its top edge. */
function pins(indexes: readonly number[], { x, y, width }: Box, findings: readonly FindingReport[]): Content {
  return indexes.slice(0, 4).map((index, position) => {
    const { severity, message } = findings[index] ?? {};
    return markup`<a href="#${findingId(index)}" class="pin ${severity}" transform="translate(${pixels(x + width - 8 - 20 * position)} ${pixels(y)})">
      <title>${severity} ${index + 1}: ${message}</title><circle r="9"/><text y="4">${index + 1}</text>
    </a>`;
  });
}

function linkLabel(
  link: DiagramLink,
  { middle }: Route,
  parts: readonly DiagramPart[],
  findings: readonly FindingReport[],
) {
  const label = labelOf(link);
  const place = `translate(${pixels(middle.x)} ${pixels(middle.y)})`;
  if (link.finding === undefined)
    return label && markup`<text class="label" y="-4" transform="${place}">${label}</text>`;
  const { severity, message } = findings[link.finding] ?? {};
  return markup`<a href="#${findingId(link.finding)}" class="pin break ${severity}" transform="${place}">
    <title>Broken between ${parts[link.from]?.title} and ${parts[link.to]?.title}: ${message}</title>
    <circle r="9"/><path d="M-4-4L4 4M4-4L-4 4"/><text class="label" y="-13">${label}</text>
  </a>`;
}
