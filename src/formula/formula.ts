import { fault } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import { type Expression, hasCoefficient, isWindow, namesIn, rewrite, someNode } from './expression.js';
import { checkLength, checkSize, parseExpression } from './parse.js';

interface Term {
  readonly name: string;
  /** As written: it may name other terms. */
  readonly written: Expression;
  readonly expanded: Expression;
}

/** `K = a + b*D; D = sqrt(dt)`, analysed. */
export interface Formula {
  /** K is the clearness index, H the radiation. */
  readonly target: 'K' | 'H';
  /** The right side as written: it may name terms. */
  readonly written: Expression;
  /** The right side with every term written out. */
  readonly expression: Expression;
  readonly terms: readonly Term[];
  /** In alphabetical order. */
  readonly coefficients: readonly string[];
  readonly variables: readonly string[];
  readonly usesNeighbours: boolean;
}

const COEFFICIENT = /^[a-i]$/;

function parseEquation(text: string): [name: string, right: Expression] {
  const match = /^\s*([\p{L}_][\p{L}\d_]*)\s*=(.*)$/su.exec(text);
  if (!match)
    throw new InputError(
      fault('bad-formula', `"${text.trim()}" is no equation. Write it like K = a + b*s, or H = … for radiation.`),
    );
  const right = rewrite(parseExpression(match[2].trim()), (node) =>
    node.kind === 'variable' && COEFFICIENT.test(node.name) ? { kind: 'coefficient', name: node.name } : undefined,
  );
  return [match[1], right];
}

function termExpander(terms: ReadonlyMap<string, Expression>): (node: Expression) => Expression {
  const expanded = new Map<string, Expression>();
  const begun = new Set<string>();
  const expand = (root: Expression): Expression => {
    const result = rewrite(root, (node) => {
      const term = node.kind === 'variable' ? terms.get(node.name) : undefined;
      if (node.kind !== 'variable' || !term) return undefined;
      if (!expanded.has(node.name)) {
        if (begun.has(node.name))
          throw new InputError(fault('bad-formula', `the term ${node.name} is defined by itself. Rename it.`));
        begun.add(node.name);
        expanded.set(node.name, expand(term));
      }
      return expanded.get(node.name);
    });
    checkSize(result);
    return result;
  };
  return expand;
}

export function parseFormula(text: string): Formula {
  checkLength(text);
  const [first = '', ...rest] = text.split(';').filter((part) => part.trim() !== '');
  const [target, written] = parseEquation(first);
  if (target !== 'K' && target !== 'H') {
    throw new InputError(
      fault('bad-formula', `the formula starts with "${target} =". Start it with K = (clearness) or H = (radiation).`),
    );
  }
  const definitions = new Map<string, Expression>();
  for (const [name, right] of rest.map(parseEquation)) {
    if (definitions.has(name) || COEFFICIENT.test(name) || ['K', 'H', 'pi'].includes(name)) {
      throw new InputError(
        fault('bad-formula', `the name ${name} is taken, so it cannot name a term. Choose another, such as T1.`),
      );
    }
    definitions.set(name, right);
  }
  const expand = termExpander(definitions);
  const expression = expand(written);
  if (someNode(expression, (node) => isWindow(node) && hasCoefficient(node))) {
    throw new InputError(
      fault('bad-formula', 'a coefficient stands inside lag, lead or mean. Move it outside, as in a*lag(dt).'),
    );
  }
  return {
    target,
    written,
    expression,
    terms: [...definitions].map(([name, term]) => ({ name, written: term, expanded: expand(term) })),
    coefficients: namesIn(expression, 'coefficient').sort(),
    variables: namesIn(expression, 'variable'),
    usesNeighbours: someNode(expression, isWindow),
  };
}
