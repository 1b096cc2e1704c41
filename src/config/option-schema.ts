import * as z from 'zod/mini';
import type { Given, OptionTable, OptionValue, Section } from '../common/options/option.js';

export const textOrNumber = z.union([z.string(), z.number()]);

type SchemaOf<Value extends OptionValue> = z.ZodMiniType<Given<Value>, Given<Value>>;

function untypedSchemaOf(value: OptionValue): z.ZodMiniType {
  switch (value.kind) {
    case 'switch':
      return z.boolean();
    case 'text':
      return z.string();
    case 'name':
      return textOrNumber;
    case 'list':
      return z.union([textOrNumber, z.array(textOrNumber)]);
    case 'paths':
      return z.union([z.string(), z.array(z.string())]);
    case 'number':
    case 'integer':
      return (value.kind === 'number' ? z.number() : z.int()).check(z.gte(value.range[0]), z.lte(value.range[1]));
    case 'choice':
      return z.enum(Object.keys(value.choices));
    case 'pairs':
      return z.record(z.string(), textOrNumber);
    case 'custom':
      return z.unknown();
  }
}

export function schemaOf<Value extends OptionValue>(value: Value): SchemaOf<Value> {
  return untypedSchemaOf(value) as SchemaOf<Value>;
}

type KeysOf<Table extends OptionTable, In extends Section> = {
  -readonly [Name in keyof Table as Table[Name] extends { section: In } ? Name : never]: z.ZodMiniOptional<
    SchemaOf<Table[Name]['value']>
  >;
};

/** The keys that a table of options gives to one section of an experiment. A later key of the same name replaces one. */
export function keysOf<Table extends OptionTable, In extends Section>(table: Table, section: In): KeysOf<Table, In> {
  const keys = Object.entries(table)
    .filter(([, option]) => option.section === section)
    .map(([name, { value, help }]) => [name, z.optional(schemaOf(value)).check(z.describe(help))]);
  return Object.fromEntries(keys) as KeysOf<Table, In>;
}
