import { expect, it } from 'vitest';
import { compile, CompileCache, valueSource } from '../index.js';

function project(files) {
  const reads = [];
  const includes = [];
  const loader = {
    read: (path) => (reads.push(path), files[path]),
    included: (path, from) => includes.push(`${from.file}:${from.line} ${path}`),
  };
  const cache = new CompileCache();
  const value = () =>
    valueSource(
      compile('/dts-v1/;\n#include "outer.dtsi"', {
        file: 'board.dts',
        includePaths: ['first', 'second'],
        loader,
        cache,
      }).root.property('value'),
      (node) => `&${node.name}`,
    );
  const change = (path, text) => {
    files[path] = text;
    reads.length = includes.length = 0;
    cache.forget(path);
  };
  return { value, change, reads, includes };
}

const outer = '#include <ids.h>\n/ { value = <ID>; };\n/include/ "raw.dtsi"';

it('reads again only the file that it forgot, however deep that is included', () => {
  const { value, change, reads, includes } = project({
    'outer.dtsi': outer,
    'second/ids.h': '#define ID 1',
    'raw.dtsi': '',
  });
  expect(value()).toBe('<1>');
  change('second/ids.h', '#define ID 2');
  expect([value(), reads]).toEqual(['<2>', ['second/ids.h']]);
  expect(includes).toEqual(['board.dts:2 outer.dtsi', 'outer.dtsi:1 second/ids.h', 'outer.dtsi:3 raw.dtsi']);
  change('raw.dtsi', '/ { value = <&a>, <&{/b}>; a: a { }; b { }; };');
  expect(value()).toBe('<&a>, <&b>');
});

it('finds a file that appears earlier in the search, and misses one that goes', () => {
  const { value, change } = project({ 'outer.dtsi': outer, 'second/ids.h': '#define ID 1', 'raw.dtsi': '' });
  value();
  change('first/ids.h', '#define ID 3');
  expect(value()).toBe('<3>');
  change('first/ids.h', undefined);
  expect(value()).toBe('<1>');
});
