import type { Param, Written, Spot } from '../config/declarations.js';
import type { Variables } from '../config/variables.js';
import { didYouMean, nearest } from '../diagnostics/nearest.js';
import { convertText, EXPECTED_TEXT, isUnset } from '../params/convert-text.js';
import { declaredNameOf, type ParamKind, type ParamSpec, type ParamSpecs } from '../params/param.js';
import { checkAllowed, checkValue } from './check-values.js';
import type { Findings } from './findings.js';

/** The written params, and a value-param for each absent one that a global property supplies. */
export function withSupplied(
  findings: Findings,
  specs: ParamSpecs | undefined,
  variables: Variables,
): readonly Param[] {
  const { params, at } = findings.declaration;
  const written = params ?? [];
  if (!specs) return written;
  const supplied = Object.entries(specs).flatMap(([name, spec]): Param | [] => {
    if (!spec?.kind) throw new Error(`its param ${name} is not made with param.string() or the like`);
    const { property } = spec;
    const variable = property === undefined ? undefined : variables.lookUp(property);
    if (!variable || written.some((param) => declaredNameOf(specs, param.name, param.kind) === name)) return [];
    const uses = [{ name: property!, origin: variable.origin, holdsSecret: variable.holdsSecret }];
    return { kind: 'value', name, value: variable.value.trim(), at, valueAt: variable.place ?? at, uses };
  });
  return supplied.length > 0 ? [...written, ...supplied] : written;
}

/** Without `specs` the class takes any param, and only the objects in them can be checked. */
export function checkParams(findings: Findings, params: readonly Param[], specs: ParamSpecs | undefined): void {
  const owner = { name: findings.declaration.type, noun: 'param', at: findings.declaration.at };
  if (specs) return checkAgainst(findings, params, specs, owner);
  for (const param of params) if (param.kind === 'object') checkValue(findings, param.object, {}, param.name, param.at);
}

const elementFor = (kind: ParamKind): string => `${kind === 'object' ? 'an' : 'a'} <${kind}-param>`;

/** A class with its params, or a properties-param with its properties. */
interface Owner {
  readonly name: string;
  readonly noun: string;
  readonly at: number;
}

function checkAgainst(findings: Findings, params: readonly Param[], specs: ParamSpecs, owner: Owner): void {
  const absent = new Set(Object.keys(specs));
  const strangers = params.filter((param) => {
    const name = declaredNameOf(specs, param.name, param.kind);
    if (name === undefined) return true;
    absent.delete(name);
    checkParam(findings, param, specs[name]!, owner.noun);
    return false;
  });

  const named = Object.keys(specs).filter((name) => !specs[name]?.anyName);
  for (const stranger of strangers) {
    const meant = nearest(stranger.name, named);
    const hint =
      didYouMean(stranger.name, named) ?? (named.length > 0 ? `It takes: ${named.join(', ')}.` : 'Remove it.');
    // A misspelt required one is one fault, and an error.
    if (meant !== undefined && specs[meant]?.required && absent.delete(meant)) {
      const message = `${owner.name} needs the ${owner.noun} ${meant}, and has no ${owner.noun} ${stranger.name}.`;
      findings.error('missing-param', stranger.at, message, hint);
    } else findings.warning('unknown-param', stranger.at, `${owner.name} has no ${owner.noun} ${stranger.name}.`, hint);
    if (stranger.kind === 'object') checkValue(findings, stranger.object, {}, stranger.name, stranger.at);
  }

  for (const name of absent) {
    const { required, anyName, kind, property, description } = specs[name]!;
    if (!required) continue;
    const what = anyName ? `at least one ${kind}-param` : `the ${owner.noun} ${name}`;
    const element = owner.noun === 'param' ? elementFor(kind) : 'a <property>';
    const hint = `Add ${element}${anyName ? '' : ` named ${name}`}${property ? `, or set the property ${property}` : ''}.`;
    findings.error('missing-param', owner.at, `${owner.name} needs ${what}.`, `${hint} ${description ?? ''}`.trim());
  }
}

function checkParam(findings: Findings, param: Param, spec: ParamSpec, noun: string): void {
  const subject = `The ${noun} ${param.name}`;
  if (param.kind !== spec.kind) {
    findings.error(
      'bad-param',
      param.at,
      `${subject} is ${elementFor(param.kind)} here.`,
      `Write it as ${elementFor(spec.kind)}.`,
    );
  } else if (param.kind === 'value') {
    checkText(findings, param.value, spec, subject + sourceOf(param), param.valueAt);
  } else if (param.kind === 'object') {
    checkValue(findings, param.object, { type: 'object', of: spec.of }, param.name, param.at, 'param');
  } else if (param.kind === 'properties' && spec.entries) {
    const entries = param.properties.map((property): Param => ({ kind: 'value', ...property, valueAt: property.at }));
    checkAgainst(findings, entries, spec.entries, { name: subject, noun: 'property', at: param.at });
  }
}

function checkText(findings: Findings, text: string, spec: ParamSpec, subject: string, at: Spot): void {
  const { type = 'string', min = -Infinity, max = Infinity } = spec;
  if (text === '' && spec.required)
    return findings.error('missing-param', at, `${subject} is empty.`, 'Give it a value.');
  if (isUnset(text, type)) return;
  if (type === 'class') return void findings.classOf(text, at, { of: spec.of, code: 'bad-param', subject });
  const value = convertText(text, type);
  if (value === undefined) {
    findings.error('bad-param', at, `${subject} is not ${EXPECTED_TEXT[type]}.`, `Write ${EXPECTED_TEXT[type]}.`);
  } else if (typeof value === 'number' && (value < min || value > max)) {
    const range = [min > -Infinity && `at least ${min}`, max < Infinity && `at most ${max}`]
      .filter(Boolean)
      .join(' and ');
    findings.error('bad-param', at, `${subject} is out of range.`, `It must be ${range}.`);
  } else checkAllowed(findings, value, spec, { code: 'bad-param', subject, at });
}

/** The line shows only `${name}`, or nothing at all, so the message says where the text came from. */
function sourceOf({ uses = [] }: Written): string {
  const set = uses.filter(({ origin }) => origin !== 'default' && origin !== 'unset');
  return set.length > 0 ? ` (from ${set.map(({ name, origin }) => `${name}, ${origin}`).join('; ')})` : '';
}
