import { fault } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { suggest } from '../common/wording.js';
import {
  binary,
  childrenOf,
  type Expression,
  FUNCTIONS,
  type FunctionName,
  number,
  type Operator,
} from './expression.js';

interface Token {
  readonly kind: 'number' | 'name' | 'quoted' | 'symbol' | 'end';
  readonly text: string;
  readonly position: number;
}

const TOKEN =
  /(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(?<name>[\p{L}_][\p{L}\d_]*)|`(?<quoted>[^`]+)`|\*\*|\S/gu;

/** Other spellings of operators, as they come from Python or a pasted paper. */
const SPELLINGS: Readonly<Record<string, string>> = { '**': '^', '−': '-', '–': '-', '×': '*', '·': '*' };

function tokenise(text: string): Token[] {
  const tokens = [...text.matchAll(TOKEN)].map((match): Token => {
    const kind = (['number', 'name', 'quoted'] as const).find((group) => match.groups?.[group] !== undefined);
    if (kind) return { kind, text: match.groups?.[kind] ?? '', position: match.index };
    return { kind: 'symbol', text: SPELLINGS[match[0]] ?? match[0], position: match.index };
  });
  return [...tokens, { kind: 'end', text: '', position: text.length }];
}

/** Recursive descent. From loose to tight: + −, then * /, then a sign, then ^ (which groups from the right). */
class Parser {
  private readonly tokens: Token[];
  private next = 0;
  private depth = 0;

  constructor(private readonly text: string) {
    this.tokens = tokenise(text);
  }

  whole(): Expression {
    const expression = this.sum();
    const token = this.tokens[this.next];
    if (token.kind === 'end') return expression;
    if (token.text === ',') throw this.error('a comma stands outside a function', 'Write decimals with a point.');
    if (token.text === ')') throw this.error('")" closes nothing', 'Check the brackets.');
    throw this.error(`"${token.text}" follows without an operator`, 'Use + - * / or ^, as in b*s.');
  }

  private error(problem: string, remedy: string): InputError {
    const shown = this.text.length > 120 ? `${this.text.slice(0, 120)}…` : this.text;
    return new InputError(
      fault('bad-formula', `in "${shown}", at character ${this.tokens[this.next].position + 1}: ${problem}. ${remedy}`),
    );
  }

  private take(...symbols: string[]): string | undefined {
    const { kind, text } = this.tokens[this.next];
    if (kind !== 'symbol' || !symbols.includes(text)) return undefined;
    this.next++;
    return text;
  }

  private chain(operators: Operator[], operand: () => Expression): Expression {
    let left = operand();
    for (let found = this.take(...operators); found; found = this.take(...operators)) {
      left = binary(found as Operator, left, operand());
    }
    return left;
  }

  private sum(): Expression {
    return this.chain(['+', '-'], () => this.chain(['*', '/'], () => this.signed()));
  }

  private signed(): Expression {
    if (++this.depth > LIMITS.formulaDepth) {
      throw this.error(`it is nested past the limit on formula depth, ${LIMITS.formulaDepth}`, 'Simplify it.');
    }
    const sign = this.take('+', '-');
    let result = sign ? this.signed() : this.atom();
    if (sign === '-') result = { kind: 'negate', operand: result };
    if (!sign && this.take('^')) result = binary('^', result, this.signed());
    this.depth--;
    return result;
  }

  private closed<Inner>(inner: Inner): Inner {
    if (!this.take(')')) throw this.error('")" is missing', 'Check the brackets, and write products with *.');
    return inner;
  }

  private atom(): Expression {
    if (this.take('(')) return this.closed(this.sum());
    const { kind, text } = this.tokens[this.next];
    if (kind === 'symbol' || kind === 'end') {
      throw this.error(kind === 'end' ? 'it ends too soon' : `"${text}" is out of place`, 'Put a number or name here.');
    }
    if (kind === 'number' && !Number.isFinite(Number(text))) throw this.error('the number is too large', 'Reduce it.');
    if (kind === 'name' && this.tokens[this.next + 1].text === '(') return this.call(text);
    this.next++;
    if (kind === 'number') return number(Number(text));
    return kind === 'name' && text === 'pi' ? { kind: 'pi' } : { kind: 'variable', name: text };
  }

  private call(text: string): Expression {
    if (!Object.hasOwn(FUNCTIONS, text)) {
      const remedy = text === 'log' ? 'Write ln or log10.' : suggest(text, Object.keys(FUNCTIONS));
      throw this.error(`"${text}" is no function`, text.length === 1 ? `For a product, write ${text}*(…).` : remedy);
    }
    const name = text as FunctionName;
    this.next += 2;
    const args = [this.sum()];
    while (this.take(',')) args.push(this.sum());
    if (args.length !== FUNCTIONS[name]) {
      throw this.error(`${name} is given ${args.length} arguments`, `Give it ${FUNCTIONS[name]}.`);
    }
    const days = args[1]?.kind === 'number' ? args[1].value : 0;
    if (name === 'mean' && !(Number.isInteger(days) && days >= 1 && days <= LIMITS.windowDays)) {
      throw this.error('mean needs a number of days', `Give 1 to ${LIMITS.windowDays}, as in mean(dt, 31).`);
    }
    return this.closed<Expression>({ kind: 'call', name, args });
  }
}

export function checkLength(text: string): void {
  if (text.length <= LIMITS.formulaCharacters) return;
  throw new InputError(
    fault('bad-formula', `the formula is past the limit of ${LIMITS.formulaCharacters} characters. Shorten it.`),
  );
}

/** Parses an expression in which every name is a variable. A name with spaces or signs goes between backticks. */
export function parseExpression(text: string): Expression {
  checkLength(text);
  const expression = new Parser(text).whole();
  checkSize(expression);
  return expression;
}

/** Refuses a tree that is too deep or too large to walk, such as one long chain of sums or terms that multiply out. */
export function checkSize(root: Expression): void {
  let nodes = 0;
  const visit = (node: Expression, depth: number): void => {
    if (depth > LIMITS.formulaDepth || ++nodes > LIMITS.formulaNodes) {
      const limits = `${LIMITS.formulaDepth} levels and ${LIMITS.formulaNodes} operations`;
      throw new InputError(
        fault('bad-formula', `the formula is past the limit on formula depth and size, ${limits}. Simplify it.`),
      );
    }
    for (const child of childrenOf(node)) visit(child, depth + 1);
  };
  visit(root, 1);
}
