import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import { boot, BootTrace } from '@sdk/board';
import { compile, readBlob } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { expect, it } from 'vitest';
import { formatHtmlReport } from './index.js';

const demo = (name) =>
  loadTree(fileURLToPath(new URL(`../../../../apps/demo-board/boards/${name}.dts`, import.meta.url)));

function inspected(tree) {
  const trace = new BootTrace();
  return boot(tree, trace.hooks).inspect(trace);
}

const broken = inspected(demo('mistake-companion'));
const textOf = (page) => page.replace(/<(style|script)>.*?<\/\1>|<[^>]*>/gs, '');

it('leads with the verdict, and then the finding with its line and those around it', async () => {
  const page = await formatHtmlReport(broken);
  expect(textOf(page)).toMatch(
    /Demo carrier: 1 error.*usb3-0 is paired with usb2-3.*4&#38;usb3_port0 \{5 +nvidia.*USB tree/s,
  );
  expect(page).toContain('nvidia,usb2-companion = &#60;<mark>3</mark>&#62;;');
});

it('names the node and the property for a blob, which has no lines', async () => {
  const page = await formatHtmlReport(inspected(readBlob(demo('mistake-companion').toBlob())));
  expect(textOf(page)).toContain('/soc/padctl@3520000/ports/usb3-0 · nvidia,usb2-companion');
  expect(page).not.toContain('<pre>');
});

it('is the same for the same board', async () => {
  expect(await formatHtmlReport(inspected(demo('mistake-companion')))).toBe(await formatHtmlReport(broken));
});

it('links only to places in itself', async () => {
  const page = await formatHtmlReport(broken);
  const ids = [...page.matchAll(/ id="(.*?)"/g)].map(([, id]) => `#${id}`);
  const targets = new Set([...page.matchAll(/ (?:href|src)="(.*?)"/g)].map(([, target]) => target));
  expect([...targets].filter((target) => !ids.includes(target))).toEqual(['#closed']);
  expect(new Set(ids).size).toBe(ids.length);
});

it('allows its own script and style, and nothing else', async () => {
  const page = await formatHtmlReport(broken);
  const [style, script] = ['style', 'script'].map((tag) => new RegExp(`<${tag}>(.*?)</${tag}>`, 's').exec(page)[1]);
  const digest = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  expect(page).toContain(`"default-src 'none'; style-src ${digest(style)}; script-src ${digest(script)};`);
  expect(() => new Script(script)).not.toThrow();
});

it('escapes every string of an inspection, wherever it is shown', async () => {
  const hostile = `"'></script><hostile>\u202e`;
  const enumerations = ['kind', 'state', 'status', 'severity', 'outcome'];
  const poisoned = JSON.parse(JSON.stringify(broken), (key, value) =>
    typeof value === 'string' && !enumerations.includes(key) ? hostile + value : value,
  );
  const page = await formatHtmlReport(poisoned);
  expect(page).toContain('&#34;&#39;&#62;&#60;/script&#62;&#60;hostile&#62;\ufffd');
  expect(page).not.toMatch(/<hostile|"'|\u202e/);
  expect(page.split('</script>')).toHaveLength(2);
});

it('folds the probes of one instant into a row of the timeline, and never a failure', async () => {
  const outcomes = ['up', 'up', 'up', 'up', 'failed'];
  const timeline = outcomes.map((outcome, index) => ({
    device: `/d${index}`,
    outcome,
    startNs: 0,
    endNs: 0,
    deferrals: 0,
  }));
  expect(await formatHtmlReport({ ...broken, timeline })).toMatch(/4 devices<.*d3 <\/div><\/details>.*<td>d4<\/td>/);
});

it('says where a register trace is cut', async () => {
  const cut = structuredClone(broken);
  cut.devices.find(({ registers }) => registers.first.length > 0).registers.omitted = 1234;
  expect(await formatHtmlReport(cut)).toContain('1234 accesses are left out here');
  expect(await formatHtmlReport(broken)).not.toContain('accesses are left out');
});

it('nests devices under their hubs and bridges', async () => {
  const { report } = broken;
  const controller = '/soc/usb@3610000';
  const usb = ['usb2-1', 'usb2-1.2'].map((port) => ({ controller, port, speed: 'high', vendorId: 1, productId: 2 }));
  const link = { gen: 3, width: 4 };
  const pci = ['0:00', '0:01'].map((address) => ({ controller, address, link, vendorId: 1, deviceId: 2 }));
  const page = await formatHtmlReport({ ...broken, report: { ...report, usb, pci }, pciParents: [null, '0:00'] });
  expect(page).toMatch(/<b>usb2-1<\/b>[^<]*<\/span><ul><li><span[^>]*><b>usb2-1.2</);
  expect(page).toMatch(/<b>0:00<\/b>[^<]*<\/span><ul><li><span[^>]*><b>0:01</);
});

it('says of an empty tree that its chip is not modelled, and has no empty sections', async () => {
  const page = await formatHtmlReport(inspected(compile('/dts-v1/; / {};')));
  const text = textOf(page);
  expect(text).toMatch(/Unnamed board: no errors.*this chip is not modelled/);
  expect([...page.matchAll(/<h2>(.*?)<\/h2>/g)].map(([, title]) => title)).toEqual(['Log']);
});
