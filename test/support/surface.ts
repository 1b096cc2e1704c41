import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { heliobench } from './command.js';

/** The path of every key in a JSON Schema, and each value that a key allows by name. */
function keysIn(schema, path = '') {
  return [
    ...Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => [
      `${path}${key}`,
      ...keysIn(inner, `${path}${key}.`),
    ]),
    ...(schema.enum ?? []).map((value) => `${path.slice(0, -1)}=${value}`),
    ...[schema.items, schema.additionalProperties, ...(schema.anyOf ?? []), ...(schema.oneOf ?? [])].flatMap((inner) =>
      inner instanceof Object ? keysIn(inner, path) : [],
    ),
  ];
}

const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, name]) => name);

/** All that a user's script or program can name in the package that is built in `root`. */
export async function surfaceOf(root, help = async (...words) => (await heliobench([...words, '--help'])).stdout) {
  const library = await import(join(root, 'dist/index.js'));
  const commands = matches((await help()).split('Commands:')[1].split('\n\n')[0], /^ {2}([a-z]+)/gm).filter(
    (name) => name !== 'help',
  );
  const flagsOf = async (command) =>
    matches(await help(command), /^ {2}(?:-\w, )?(--[a-z-]+)/gm).map((flag) => `${command} ${flag}`);
  const flags = (await Promise.all(commands.map(flagsOf))).flat();
  const schema = JSON.parse(readFileSync(join(root, 'dist/experiment.schema.json'), 'utf8'));
  const models = (await library.models()).map(({ id }) => id);
  const registry = new (await import(join(root, 'src/models/registry.ts'))).Registry();
  const parameters = models.flatMap((id) =>
    Object.entries(registry.get({ id }).tuning?.parameters ?? {}).flatMap(([name, { choices = [] }]) => [
      `${id} ${name}`,
      ...choices.map((choice) => `${id} ${name}=${choice}`),
    ]),
  );
  return { parameters, commands, flags, keys: [...new Set(keysIn(schema))], models, exports: Object.keys(library) };
}
