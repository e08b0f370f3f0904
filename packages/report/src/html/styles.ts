const LIGHT = `color-scheme: light;
  --page: #fff; --raised: #f5f7f9; --text: #1b2027; --muted: #59636e; --rule: #d3dae1; --wire: #6b7682; --link: #0a5cc2;
  --good: #17702f; --good-tint: #e6f6ea; --bad: #c21f2c; --bad-tint: #fdeceb; --warn: #855a00; --warn-tint: #fff4d1;`;
const DARK = `color-scheme: dark;
  --page: #0f1318; --raised: #181e26; --text: #e4e9ef; --muted: #9aa5b1; --rule: #333c47; --wire: #8894a1; --link: #6cb2ff;
  --good: #5fd07a; --good-tint: #12281a; --bad: #ff8078; --bad-tint: #34171a; --warn: #e8b93f; --warn-tint: #30270f;`;

const PAGE = `
:root { ${LIGHT} --mono: ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
main * { scroll-margin-top: 64px; }
@media (prefers-color-scheme: dark) { :root:not([data-theme=light]) { ${DARK} } }
:root[data-theme=dark] { ${DARK} }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; background: var(--page); color: var(--text); font: 14px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
main { max-width: 1320px; margin: 0 auto; padding: 0 20px 60px; }
h1 { font-size: 22px; margin: 0 0 4px; }
h2 { font-size: 17px; margin: 22px 0 8px; }
h3 { font-size: 14px; margin: 16px 0 4px; }
p { margin: 4px 0; }
a { color: var(--link); text-decoration: none; }
a:hover, p a, figcaption a { text-decoration: underline; }
:focus-visible { outline: 2px solid var(--link); outline-offset: 1px; }
section:focus-visible, aside:focus-visible { outline: 0; }
code, pre, td, dd, .tree, .finding figcaption { font: 12px/1.6 var(--mono); }
summary { cursor: pointer; color: var(--muted); margin: 4px 0; }
figure { margin: 0; }
.muted, td i { color: var(--muted); font-style: normal; font-weight: normal; }
.scroll { overflow-x: auto; }

.up { --tone: var(--good); --tint: var(--good-tint); }
.error, .failed, .down { --tone: var(--bad); --tint: var(--bad-tint); }
.warning, .deferred { --tone: var(--warn); --tint: var(--warn-tint); }
.note, .assumed, .disabled, .idle, .event { --tone: var(--muted); --tint: var(--raised); }
.badge { padding: 1px 8px; border: 1px solid; border-radius: 10px; font: 600 11px/1.5 system-ui, sans-serif; white-space: nowrap;
  color: var(--tone, var(--muted)); background: var(--tint, var(--raised)); }

header { position: sticky; top: 0; z-index: 2; display: flex; flex-wrap: wrap; gap: 4px 20px; align-items: center;
  min-height: 46px; padding: 6px 20px; background: var(--raised); border-bottom: 1px solid var(--rule); }
nav { display: flex; flex-wrap: wrap; gap: 0 16px; flex: 1 1 auto; }
#tools { display: flex; gap: 8px; }
input, button { padding: 4px 10px; border: 1px solid var(--rule); border-radius: 6px; background: var(--page); color: inherit; font: inherit; }
input { width: min(300px, 55vw); }
button { cursor: pointer; white-space: nowrap; }
#results { position: absolute; top: 100%; right: 12px; width: min(640px, 94vw); max-height: 70vh; overflow: auto; padding: 6px;
  background: var(--page); border: 1px solid var(--rule); border-radius: 8px; box-shadow: 0 8px 24px #0004; }
#count { padding: 0 8px; color: var(--muted); }
#matches a { display: block; padding: 4px 8px; border-radius: 6px; color: inherit; text-decoration: none; }
#matches a:hover, #matches a:focus { background: var(--raised); }
#matches .badge { margin-right: 8px; }
#matches small { display: block; }

.verdict { margin-top: 18px; }
.verdict h1 span { color: var(--tone); }
.finding { margin: 10px 0; padding: 10px 14px; border: 1px solid var(--rule); border-left: 4px solid var(--tone); border-radius: 6px; }
.finding:target { outline: 2px solid var(--tone); }
.finding h3 { margin: 0 0 8px; font-size: 15px; }
.finding figure { margin: 6px 0; border: 1px solid var(--rule); border-radius: 6px; overflow: hidden; }
.finding figcaption { padding: 2px 10px; background: var(--raised); }
.finding p > b { display: inline-block; min-width: 58px; }
.finding p a { margin-right: 6px; }
.fix b { color: var(--good); }
pre { margin: 0; padding: 3px 0; white-space: pre-wrap; }
pre span { display: block; padding-left: 64px; text-indent: -64px; }
pre i { display: inline-block; width: 64px; padding-right: 14px; text-indent: 0; text-align: right; color: var(--muted); font-style: normal; user-select: none; }
.hit { background: var(--tint); }
mark { background: none; color: var(--tone); font-weight: bold; text-decoration: underline 2px; text-underline-offset: 3px; }

table { width: 100%; border-collapse: collapse; }
th { text-align: left; font-size: 12px; color: var(--muted); white-space: nowrap; }
th, td { padding: 2px 14px 2px 0; border-bottom: 1px solid var(--rule); vertical-align: top; overflow-wrap: break-word; }
tr.error td, tr.warning td { color: var(--tone); }
tr:target, tr.match, .tree :target, .cut { background: var(--warn-tint); }
.cut { text-align: center; }
.log td:first-child, main .log td:nth-child(2), .timeline td:nth-child(-n+3), .registers td:nth-child(-n+4) { width: 1%; white-space: nowrap; }
.dmesg { max-height: 32em; overflow: auto; }
aside .log tr > :nth-child(2) { white-space: nowrap; width: 1%; }
.devices { table-layout: fixed; min-width: 720px; }
.devices th:nth-child(2) { width: 170px; }
.timeline th:last-child { width: 40%; min-width: 340px; }
.timeline svg { display: block; width: 100%; height: 16px; fill: var(--tone, var(--muted)); font-weight: normal; font-size: 11px; }
.timeline summary { margin: 0; }
.timeline td svg { background: var(--raised); margin-top: 2px; }
.tree, .tree ul { list-style: none; margin: 0; padding: 0; }
.tree ul { margin-left: 10px; }
.tree ul li { position: relative; padding-left: 20px; border-left: 1px solid var(--wire); }
.tree ul li:last-child { border-color: transparent; }
.tree ul li::before { content: ''; position: absolute; left: -1px; width: 15px; height: 10px; border: solid var(--wire); border-width: 0 0 1px 1px; }

aside { display: none; position: fixed; z-index: 1; inset: 46px 0 0 auto; width: min(820px, 100vw); padding: 0 20px 30px; overflow: auto;
  background: var(--page); border-left: 1px solid var(--rule); box-shadow: -8px 0 24px #0003; }
aside:target { display: block; }
aside h2 { position: sticky; top: 0; display: flex; justify-content: space-between; margin: 0; padding: 12px 0 8px; background: var(--page); }
aside ul { list-style: none; margin: 0; padding: 0; }
.close { font-size: 14px; font-weight: normal; white-space: nowrap; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0 16px; margin: 0; align-items: baseline; }
dt { color: var(--muted); }
dd { margin: 0; }
@media (max-width: 900px) { header { position: relative; } aside { top: 0; z-index: 3; } }
@media print { header, aside:target { display: none; } }`;

/** The size of the type is known to diagram/layout.ts. */
const DIAGRAM = `
.diagram { border: 1px solid var(--rule); border-radius: 6px; }
.diagram svg { display: block; margin: 0 auto; font: 11px var(--mono); fill: var(--text); }
@media (min-width: 900px) { .diagram svg { max-width: 100%; height: auto; } }
.diagram a:hover { text-decoration: none; }
.diagram figcaption { display: flex; flex-wrap: wrap; gap: 2px 16px; padding: 4px 12px; border-top: 1px solid var(--rule); font-size: 12px; color: var(--muted); }
.part rect { fill: var(--tint); stroke: var(--tone); }
.part text { fill: var(--text); }
.part .caption, .part.disabled text, .pad text, .label { fill: var(--muted); }
.part.down .caption { fill: var(--bad); }
.part .title { font-weight: bold; }
.part.assumed rect, .part.disabled rect { fill: var(--page); stroke-dasharray: 4 3; }
.part.blamed-error rect { stroke: var(--bad); stroke-width: 2.5; fill: var(--page); }
.part.blamed-warning rect { stroke: var(--warn); stroke-width: 2.5; fill: var(--page); }
a:hover .part rect, .part.match rect { stroke: var(--link); stroke-width: 3; }
.pad rect { fill: var(--raised); stroke: var(--rule); }
.wire { fill: none; stroke: var(--wire); stroke-width: 1.5; }
.wire.control { stroke: var(--rule); }
.wire.dead { stroke-dasharray: 3 4; }
.wire.broken { stroke: var(--bad); stroke-width: 3; }
.label { text-anchor: middle; paint-order: stroke; stroke: var(--page); stroke-width: 3; }
.pin circle { fill: var(--tone); }
.pin text { fill: var(--page); text-anchor: middle; font-weight: bold; }
.pin path { stroke: var(--page); stroke-width: 2; }
.pin .label { fill: var(--tone); }
.key::before { content: ''; display: inline-block; width: 16px; height: 10px; margin-right: 5px; border: 1px solid var(--tone); border-radius: 3px; background: var(--tint); }
.key.assumed::before { border-style: dashed; background: none; }
.key.line::before { height: 4px; border: 0; border-top: 2px dotted var(--wire); border-radius: 0; }
.key.broken::before { height: 5px; border-top: 3px solid var(--bad); }`;

export const STYLES = PAGE + DIAGRAM;
