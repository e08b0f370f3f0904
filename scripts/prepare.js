// npm runs this when the repository is installed from a git URL. It knows nothing of the workspace, so pnpm is
// fetched to install that, and the command is then bundled from source.
import { execSync } from 'node:child_process';

if (process.env.npm_config_user_agent?.startsWith('pnpm/')) process.exit(0);

// With these left in, an `npm install --global` or `--omit=dev` would apply to the workspace too.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_config_(global|prefix|location|omit|production)|NODE_ENV)$/i.test(name),
  ),
);
const run = (command) => execSync(command, { env, stdio: ['ignore', 2, 2] });
run('npm run setup -- --ignore-scripts --config.confirmModulesPurge=false');
run('npm run build:cli');
