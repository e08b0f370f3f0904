// Writes dist/bringup.vsix. It is a zip with two manifests, which is not worth the hundred packages that vsce installs.
import { readFileSync, writeFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';

const read = (path) => readFileSync(new URL(path, import.meta.url));
const manifest = { ...JSON.parse(read('package.json')), scripts: undefined, devDependencies: undefined };
const { name, version, publisher, displayName, description, engines, extensionKind } = manifest;

const xml = (body) => strToU8(`<?xml version="1.0" encoding="utf-8"?>\n${body}\n`);
const TYPES = {
  vsixmanifest: 'text/xml',
  json: 'application/json',
  cjs: 'text/javascript',
  md: 'text/markdown',
  txt: 'text/plain',
};
const types = Object.entries(TYPES).map(
  ([extension, type]) => `<Default Extension=".${extension}" ContentType="${type}"/>`,
);

const vsix = zipSync({
  '[Content_Types].xml': xml(
    `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${types.join('')}</Types>`,
  ),
  'extension.vsixmanifest':
    xml(`<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${publisher}"/>
    <DisplayName>${displayName}</DisplayName>
    <Description>${description}</Description>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="${engines.vscode}"/>
      <Property Id="Microsoft.VisualStudio.Code.ExtensionKind" Value="${extensionKind}"/>
    </Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
  </Assets>
</PackageManifest>`),
  'extension/package.json': strToU8(JSON.stringify(manifest, null, 2)),
  'extension/README.md': read('README.md'),
  'extension/LICENSE.txt': read('../../LICENSE'),
  'extension/dist/extension.cjs': read('dist/extension.cjs'),
  'extension/dist/LICENSES.txt': read('dist/LICENSES.txt'),
});
writeFileSync(new URL('dist/bringup.vsix', import.meta.url), vsix);
console.log('wrote apps/vscode/dist/bringup.vsix');
