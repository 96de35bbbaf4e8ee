import type { Param, Value, Written } from '../config/declarations.js';
import { usesSecret } from '../config/expand.js';
import { SCALARS } from '../config/scalars.js';
import type { Location } from '../diagnostics/diagnostic.js';
import { isSecretName, MASK, maskAddresses } from '../diagnostics/secrets.js';
import type { FieldSpecs } from '../params/field.js';
import { declaredNameOf, type ParamKind, type ParamSpec } from '../params/param.js';
import type { Planned } from '../plan/plan.js';
import { isClass, nameOf } from '../types/component.js';
import { described } from '../types/self-description.js';
import type { TypeRegistry } from '../types/type-registry.js';

export interface ParamExplanation {
  readonly name: string;
  readonly kind: ParamKind;
  /** As JSON. An object has its type under `$type`. */
  readonly value: unknown;
  /** `XML`, `default`, `-D`, `environment`, `properties file`, `PropertyConfigurator` or `built in`. */
  readonly origin: string;
  /** The variables that it was made from, each with its own origin. */
  readonly variables: readonly { readonly name: string; readonly origin: string }[];
  /** Absent for a default of the class. */
  readonly location?: Location;
}

type FieldsOf = (typeName: string) => FieldSpecs | undefined;

/** The params that a declaration has, and then its class's defaults for the others. */
export function explainParams({ type, params, declaration }: Planned, registry: TypeRegistry): ParamExplanation[] {
  const specs = described(type).params ?? {};
  const fieldsOf: FieldsOf = (name) => described(registry.classOf(name, declaration.source.path) ?? Object).fields;
  const declaredNames = params.map(({ name, kind }) => declaredNameOf(specs, name, kind));
  const given = params.map((param, index): ParamExplanation => {
    const variables = [...new Map(usesIn(param).map(({ name, origin }) => [name, { name, origin }])).values()];
    const setBy = variables.find(({ origin }) => origin !== 'default' && origin !== 'unset');
    return {
      name: param.name,
      kind: param.kind,
      value: showParam(param, specs[declaredNames[index] ?? ''], fieldsOf),
      origin: setBy?.origin ?? (param.kind === 'value' && variables[0]?.origin === 'default' ? 'default' : 'XML'),
      variables,
      location: declaration.source.locate(param.at),
    };
  });
  const defaults = Object.entries(specs).flatMap(([name, spec]) => {
    if (spec.default === undefined || declaredNames.includes(name)) return [];
    const value =
      spec.secret || isSecretName(name) ? MASK : isClass(spec.default) ? nameOf(spec.default) : spec.default;
    return { name, kind: spec.kind, value, origin: 'default', variables: [] };
  });
  return [...given, ...defaults];
}

function usesIn(part: unknown): NonNullable<Written['uses']> {
  if (typeof part !== 'object' || part === null || 'source' in part) return [];
  return Object.entries(part).flatMap(([key, inner]) =>
    key === 'uses' ? ((inner as Written['uses']) ?? []) : usesIn(inner),
  );
}

function isSecret(name: string, written: Written, spec?: { secret?: boolean }): boolean {
  return spec?.secret === true || isSecretName(name) || usesSecret(written);
}

function showParam(param: Param, spec: ParamSpec | undefined, fieldsOf: FieldsOf): unknown {
  if (isSecret(param.name, param, spec)) return MASK;
  if (param.kind === 'value') return maskAddresses(param.value);
  if (param.kind === 'values') return param.values.map(maskAddresses);
  if (param.kind === 'object') return showValue(param.object, fieldsOf);
  return Object.fromEntries(
    param.properties.map((property) => {
      const { name, value } = property;
      return [name, isSecret(name, property, spec?.entries?.[name]) ? MASK : maskAddresses(value)];
    }),
  );
}

function showValue(value: Value, fieldsOf: FieldsOf, name = '', spec?: { secret?: boolean }): unknown {
  if (value === null) return null;
  if (isSecret(name, value, spec)) return MASK;
  if (value.kind === 'object') {
    const specs = fieldsOf(value.type);
    const fields = value.fields.map((field) => [
      field.name,
      showValue(field.value, fieldsOf, field.name, specs?.[field.name]),
    ]);
    return Object.fromEntries([['$type', value.type], ...fields] as [string, unknown][]);
  }
  if (value.kind === 'map') {
    const keyOf = (key: Value): string => (key && 'text' in key ? key.text : JSON.stringify(showValue(key, fieldsOf)));
    return Object.fromEntries(
      value.entries.map((entry) => [keyOf(entry.key), showValue(entry.value, fieldsOf, keyOf(entry.key))]),
    );
  }
  if ('items' in value) return value.items?.map((item) => showValue(item, fieldsOf)) ?? null;
  const parsed = SCALARS[value.kind].parse(value.text);
  return typeof parsed === 'boolean' || Number.isFinite(parsed) ? parsed : maskAddresses(value.text);
}
