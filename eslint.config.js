import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';
import genericPackages from './scripts/generic-packages.json' with { type: 'json' };

const tests = ['**/*.test.ts', '**/test-support.ts', '**/test-support/**'];

const VENDOR =
  '/nvidia|tegra|jetson|l4t|rockchip|allwinner|sunxi|samsung|exynos|renesas|rcar|ingenic|jz47|qcom|marvell|atmel|amlogic|raspberry|\\b(fsl|imx|nxp|ti|snps|cdns|xlnx|brcm),/i';
const vendorNamed = ['Identifier[name', 'Literal[raw', 'TemplateElement[value.raw'].map((selector) => ({
  selector: `${selector}=${VENDOR}]`,
  message: "A generic layer names no vendor. Put this in a chip's package, in @sdk/parts or in the vendor kernel's.",
}));

export default defineConfig(
  globalIgnores(['**/dist', '**/.turbo']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{packages,apps}/*/src/**/*.ts'],
    ignores: tests,
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: {
        project: ['./tsconfig.json', './apps/web/src/page/tsconfig.json'],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }] },
  },
  {
    // Libraries run in a browser too. What needs Node sits behind a `node` entry point.
    files: ['packages/*/src/**/*.ts'],
    ignores: [...tests, 'packages/{qemu,linux}/**', 'packages/*/src/node/**'],
    rules: { 'no-restricted-globals': ['error', 'Buffer', 'process', 'console', 'setTimeout', 'setInterval'] },
  },
  {
    files: [`packages/{${genericPackages.join()}}/src/**/*.ts`, 'apps/cli/src/**/*.ts'],
    // @sdk/dt stands alone, and reads and prints every vendor's trees as Linux and dtc do.
    ignores: [...tests, 'packages/board/src/built-ins/**', 'packages/dt/**'],
    rules: { 'no-restricted-syntax': ['error', ...vendorNamed] },
  },
  {
    files: ['**/*.js', '**/*.cjs'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly', module: 'writable' } },
  },
  {
    files: ['**/*.cjs'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
);
