import type { Place } from '../config/source.js';
import { nearest } from '../diagnostics/nearest.js';
import { isClass, lineageOf, nameOf } from '../types/component.js';
import { reportCodeFault } from '../types/load-code.js';
import type { ModuleType } from '../types/type-registry.js';
import type { Planning } from './planning.js';

interface Account {
  readonly message: string;
  readonly advice: string;
  /** The type name that was probably meant. */
  readonly meant?: string;
}

export function reportUnknownType(name: string, place: Place, planning: Planning): void {
  const { registry, hints, report, skipUnknown, omissions } = planning;
  const module = name.includes('#') ? registry.moduleType(name, place.source.path) : undefined;
  if (module?.fault) return reportCodeFault(module.fault, module.path!, report);
  if (hints.isLost(name)) return;

  const { message, advice, meant } = module ? missingExport(module) : missingName(name, registry.names);
  const hint = hints.supplierOf(name) ?? (meant === undefined ? advice : `Did you mean ${meant}?`);
  if (skipUnknown) {
    omissions.push({ kind: 'class', name, place });
    return report.warning('unknown-type', place, `${message} The declaration is left out.`, hint);
  }
  report.error('unknown-type', place, message, hint);
  // Whoever needs the class that was meant is not at fault.
  const meantType = meant === undefined ? undefined : registry.classOf(meant, place.source.path);
  if (meantType) hints.blame(...lineageOf(meantType).map(nameOf));
}

function missingName(name: string, known: Iterable<string>): Account {
  return {
    message: name === '' ? 'The type is empty.' : `There is no class named ${name}.`,
    advice: `Export a class with @component('${name}') from an extension's index, or write ./module.js#Export.`,
    meant: nearest(name, known),
  };
}

function missingExport({ specifier, exportName, exports }: ModuleType): Account {
  if (!exports) {
    return {
      message: `There is no module ${specifier}.`,
      advice: 'A path starts beside this file; a package must be installed.',
    };
  }
  const classes = Object.keys(exports).filter((name) => isClass(exports[name]));
  const meant = nearest(exportName, classes);
  return {
    message: `${specifier} exports no class ${exportName}.`,
    advice: classes.length > 0 ? `It exports: ${classes.join(', ')}.` : 'Export the class from it.',
    meant: meant && `${specifier}#${meant}`,
  };
}
