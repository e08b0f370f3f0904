import { InvalidArgumentError, type Command } from 'commander';

const MOST_JOBS = 256;

function parseJobs(value: string): number {
  if (!/^[1-9]\d*$/.test(value) || Number(value) > MOST_JOBS) {
    throw new InvalidArgumentError(`It must be a whole number from 1 to ${MOST_JOBS}.`);
  }
  return Number(value);
}

export function withJobsOption(command: Command): Command {
  return command.option('-j, --jobs <n>', 'threads to use (default: one a core for a long list, up to 8)', parseJobs);
}
