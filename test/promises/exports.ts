import { readdirSync } from 'node:fs';
import ts from 'typescript';
import { CHECKOUT } from '../support/command.js';
import { needs } from './lines.js';

const DIST = `${CHECKOUT}dist/`;

/** What a class tells the kernel about itself. The lines of its type name hold that. */
const DESCRIBES = /^\.(description|params|fields|setMethods|check|inject|deadlineMs)\b/;

/** The exports of the package and their members, from its declarations, which leave out what is `@internal`. */
export function exportsOf(dist = DIST) {
  const entries = [
    ['mortise', 'kernel'],
    ['mortise/testing', 'kernel/testing'],
    ...readdirSync(`${dist}addons`).map((name) => [`mortise/addons/${name}`, `addons/${name}`]),
  ].map(([name, folder]) => [name, `${dist}${folder}/index.d.ts`]);
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, strict: true, types: [] },
  );
  const checker = program.getTypeChecker();
  const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const exported = entries.flatMap(([entry, file]) => {
    const source = program.getSourceFile(file);
    if (!source) throw new Error(`${file} is missing. Run npm run build.`);
    return checker.getExportsOfModule(checker.getSymbolAtLocation(source)).map((symbol) => ({ entry, symbol }));
  });
  const hasOwnLines = new Set(exported.map(({ symbol }) => resolved(symbol)));
  const isOurs = (symbol) => symbol?.declarations?.some((node) => node.getSourceFile().fileName.startsWith(dist));
  const has = (symbol, modifier) => ts.getCombinedModifierFlags(symbol.declarations[0]) & modifier;
  const isOpen = (symbol) => !/^(#|__)/.test(symbol.name) && !has(symbol, ts.ModifierFlags.Private);
  const openMembers = (type) => checker.getPropertiesOfType(type).filter((each) => isOurs(each) && isOpen(each));
  const typeOf = (symbol) => checker.getNonNullableType(checker.getTypeOfSymbol(symbol));

  /** A member whose class is not exported, such as `OrganizationService.users`, is followed into that class. */
  function membersOf(type, prefix, depth = 0) {
    return openMembers(type).flatMap((member) => {
      const [name, inner] = [prefix + member.name, typeOf(member)];
      const isFollowed =
        depth < 1 && isOurs(inner.symbol) && inner.isClassOrInterface() && !hasOwnLines.has(inner.symbol);
      return [
        name,
        ...(has(member, ts.ModifierFlags.Abstract) && depth === 0 ? [needs(prefix, member.name)] : []),
        ...parametersOf(inner.getCallSignatures(), name),
        ...(isFollowed ? membersOf(inner, `${name}.`, depth + 1) : []),
      ];
    });
  }

  /** `name(2)` is the second parameter. Its name is no promise. */
  function parametersOf(overloads, name) {
    const count = Math.max(0, ...overloads.map(({ parameters }) => parameters.length));
    return Array.from({ length: count }).flatMap((_, index) => {
      const place = `(${index + 1})`;
      const isNeeded = overloads.every(({ minArgumentCount }) => index < minArgumentCount);
      const types = overloads.flatMap(({ parameters }) => (parameters[index] ? typeOf(parameters[index]) : []));
      return [name + place, ...(isNeeded ? [needs(name, place)] : []), ...inputsOf(types, name + place)];
    });
  }

  /** The kinds of value that a type allows, looking through unions and lists. */
  const kindsOf = (type) =>
    type.isUnion()
      ? type.types.flatMap(kindsOf)
      : checker.isArrayType(type)
        ? [checker.getTypeArguments(type)[0]].flatMap((item) => (item.isUnion() ? item.types : item))
        : [type];

  const isExported = ({ symbol }) => hasOwnLines.has(symbol);
  /** Users are handed these rather than writing them out, so they may grow. */
  const isHandedOut = (kind) =>
    kind.symbol?.flags & ts.SymbolFlags.Class || (isExported(kind) && /Context$|^Declared$/.test(kind.symbol.name));
  const isInPlace = (kind) => !kind.isClassOrInterface() && !kind.aliasSymbol && !isExported(kind);
  /** The exported interfaces that a parameter's fields take. Each says once, in its own lines, what it needs. */
  const taken = new Set();

  /** The words and fields that a caller may give, whatever the name of the parameter's type. */
  function inputsOf(types, name, depth = 0) {
    const kinds = types.flatMap(kindsOf).filter((kind) => !isHandedOut(kind));
    if (depth > 0) for (const { symbol } of kinds.filter(isExported)) taken.add(symbol);
    const words = kinds.filter((kind) => kind.isStringLiteral()).map(({ value }) => `${name}=${value}`);
    const followed = kinds.filter((kind) => depth === 0 || (depth < 3 && isInPlace(kind)));
    return [...words, ...fieldsOf(followed, name, `${name}.`, depth)];
  }

  function fieldsOf(kinds, owner, prefix, depth = 0) {
    const records = kinds.map(openMembers).filter((members) => members.length > 0);
    return [...new Set(records.flat().map(({ name }) => name))].flatMap((field) => {
      const found = records.map((members) => members.find(({ name }) => name === field));
      const isNeeded = found.every((member) => member && !(member.flags & ts.SymbolFlags.Optional));
      const inner = inputsOf(found.filter(Boolean).map(typeOf), prefix + field, depth + 1);
      return [prefix + field, ...(isNeeded ? [needs(owner, field)] : []), ...inner];
    });
  }

  function valueOf(type) {
    // What XML can name is built by the kernel, which gives it whatever its constructor asks for.
    const constructors = type.getProperty('description') ? [] : type.getConstructSignatures();
    return ['', ...parametersOf([...type.getCallSignatures(), ...constructors], ''), ...membersOf(type, '.')];
  }

  const offered = exported.flatMap(({ entry, symbol }) => {
    const target = resolved(symbol);
    const isValue =
      target.flags & ts.SymbolFlags.Value && !symbol.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
    const facts = [
      ...(isValue ? valueOf(checker.getTypeOfSymbol(target)) : []),
      ...(target.flags & ts.SymbolFlags.Type ? ['#', ...membersOf(checker.getDeclaredTypeOfSymbol(target), '#')] : []),
    ];
    return facts.filter((fact) => !DESCRIBES.test(fact)).map((fact) => `export ${entry} ${symbol.name}${fact}`);
  });
  // The set grows on the way, since one interface may hold another.
  for (const target of taken) {
    const { entry, symbol } = exported.find(({ symbol }) => resolved(symbol) === target);
    const name = `export ${entry} ${symbol.name}#`;
    offered.push(...fieldsOf([checker.getDeclaredTypeOfSymbol(target)], name, name));
  }
  return offered;
}
