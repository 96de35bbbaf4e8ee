import { IllegalArgumentException, parseDate } from 'mortise/addons/commons';
import { COMPARISONS, type Condition, type Literal, type Order, type Query } from './query.js';

const MAX_LENGTH = 10_000;
const MAX_NESTING = 30;
const TOKEN = /'(?:[^']|'')*'|"[^"]+"|<>|!=|<=|>=|[\p{L}\p{N}_:.+-]+|\S/gu;

/** Reads `SELECT * FROM type [WHERE …] [ORDER BY …]`. */
export function parseSql(statement: string): Query {
  if (statement.length > MAX_LENGTH) {
    throw new IllegalArgumentException(`A query has at most ${MAX_LENGTH} characters.`, { code: 'invalid-query' });
  }
  return new SqlParser([...statement.matchAll(TOKEN)]).query();
}

class SqlParser {
  #next = 0;

  constructor(private readonly tokens: readonly RegExpExecArray[]) {}

  query(): Query {
    this.#expect('SELECT', '*', 'FROM');
    const type = this.#name();
    const where = this.#take('WHERE') ? this.#disjunction(0) : undefined;
    const orderBy = this.#take('ORDER') ? this.#orders() : undefined;
    if (this.#peek() !== '') throw this.#unexpected('the end');
    return { type, where, orderBy };
  }

  #orders(): Order[] {
    this.#expect('BY');
    return this.#list(',', () => ({ property: this.#name(), descending: !this.#take('ASC') && this.#take('DESC') }));
  }

  #disjunction(depth: number): Condition {
    return { or: this.#list('OR', () => ({ and: this.#list('AND', () => this.#factor(depth)) })) };
  }

  #factor(depth: number): Condition {
    if (depth > MAX_NESTING) throw this.#unexpected(`a test (conditions nest at most ${MAX_NESTING} deep)`);
    if (this.#take('NOT')) return { not: this.#factor(depth + 1) };
    if (!this.#take('(')) return this.#test(this.#name());
    const inner = this.#disjunction(depth + 1);
    this.#expect(')');
    return inner;
  }

  #test(property: string): Condition {
    if (this.#take('IS')) {
      const exists: Condition = { property, op: 'exists' };
      const test = this.#take('NOT') ? exists : { not: exists };
      this.#expect('NULL');
      return test;
    }
    if (this.#take('NOT')) {
      this.#expect('LIKE');
      return { not: { property, op: 'like', value: this.#text() } };
    }
    if (this.#take('LIKE')) return { property, op: 'like', value: this.#text() };
    const op = this.#peek() === '!=' ? '<>' : COMPARISONS.find((known) => known === this.#peek());
    if (!op) throw this.#unexpected(`${COMPARISONS.join(' ')} LIKE or IS`);
    this.#next++;
    return { property, op, value: this.#literal() };
  }

  #literal(): Literal {
    if (this.#take('TIMESTAMP') || this.#take('DATE')) {
      const date = parseDate(this.#peek().slice(1, -1));
      if (!date) throw this.#unexpected("a date such as '2030-01-31T09:00:00Z'");
      this.#next++;
      return date;
    }
    if (this.#take('TRUE')) return true;
    if (this.#take('FALSE')) return false;
    return /^[+-]?\d+(\.\d+)?$/.test(this.#peek()) ? Number(this.tokens[this.#next++]![0]) : this.#text();
  }

  #text(): string {
    if (!/^'.*'$/s.test(this.#peek())) throw this.#unexpected('a value in single quotes');
    return this.tokens[this.#next++]![0].slice(1, -1).replaceAll("''", "'");
  }

  #name(): string {
    if (!/^(\p{L}|".)/u.test(this.#peek())) throw this.#unexpected('a name');
    return this.tokens[this.#next++]![0].replaceAll('"', '');
  }

  #list<T>(separator: string, item: () => T): T[] {
    const items = [item()];
    while (this.#take(separator)) items.push(item());
    return items;
  }

  #peek(): string {
    return this.tokens[this.#next]?.[0] ?? '';
  }

  #take(word: string): boolean {
    const isNext = this.#peek().toUpperCase() === word;
    if (isNext) this.#next++;
    return isNext;
  }

  #expect(...words: string[]): void {
    for (const word of words) if (!this.#take(word)) throw this.#unexpected(word);
  }

  #unexpected(wanted: string): Error {
    const token = this.tokens[this.#next];
    const found = token ? `has ${token[0].slice(0, 40)} at character ${token.index + 1}` : 'ends';
    return new IllegalArgumentException(`The query ${found}, where it needs ${wanted}.`, { code: 'invalid-query' });
  }
}
