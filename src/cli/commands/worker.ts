import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { addFlags, flagFor } from '../flags.js';
import { examples } from '../options.js';
import { note } from '../output.js';

interface Flags {
  readonly redis: string;
  readonly workers?: number;
  readonly plugins?: string[];
  readonly allowCommands?: boolean;
}

async function action({ redis: url, workers: threads = availableParallelism(), ...rest }: Flags): Promise<void> {
  const stopper = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stopper.abort());
  const { serve } = await import('../workflows.js');
  await serve({ ...rest, url, threads, notify: note, signal: stopper.signal });
  // BullMQ's own connections may still be trying to reach a Redis that is gone.
  process.exit();
}

export function register(program: Command): void {
  const command = program
    .command('worker')
    .description('do tasks for runs on other machines')
    .addOption(flagFor('redis', { help: 'the Redis that those runs use' }).makeOptionMandatory());
  addFlags(command, ['workers', 'plugins', 'allowCommands'])
    .addHelpText('after', examples('worker --redis redis://lab-server:6379'))
    .action(action);
}
