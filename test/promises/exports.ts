import { readdirSync } from 'node:fs';
import ts from 'typescript';
import { CHECKOUT } from '../support/command.js';

const DIST = `${CHECKOUT}dist/`;
const HIDDEN = ts.ModifierFlags.Private;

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
  const isOpen = (symbol) =>
    !/^(#|__)/.test(symbol.name) && !(ts.getCombinedModifierFlags(symbol.declarations[0]) & HIDDEN);

  /** A member whose class is not exported, such as `OrganizationService.users`, is followed into that class. */
  function membersOf(type, prefix, depth = 0) {
    const members = checker.getPropertiesOfType(type).filter((member) => isOurs(member) && isOpen(member));
    return members.flatMap((member) => {
      const inner = checker.getNonNullableType(checker.getTypeOfSymbol(member));
      const isFollowed =
        depth < 1 && isOurs(inner.symbol) && inner.isClassOrInterface() && !hasOwnLines.has(inner.symbol);
      return [prefix + member.name, ...(isFollowed ? membersOf(inner, `${prefix}${member.name}.`, depth + 1) : [])];
    });
  }

  return exported.flatMap(({ entry, symbol }) => {
    const target = resolved(symbol);
    const isValue =
      target.flags & ts.SymbolFlags.Value && !symbol.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
    const facts = [
      ...(isValue ? ['', ...membersOf(checker.getTypeOfSymbol(target), '.')] : []),
      ...(target.flags & ts.SymbolFlags.Type ? ['#', ...membersOf(checker.getDeclaredTypeOfSymbol(target), '#')] : []),
    ];
    return facts.filter((fact) => !DESCRIBES.test(fact)).map((fact) => `export ${entry} ${symbol.name}${fact}`);
  });
}

/** What a class tells the kernel about itself. The lines of its type name hold that. */
const DESCRIBES = /^\.(description|params|fields|setMethods|check|inject|deadlineMs)$/;
