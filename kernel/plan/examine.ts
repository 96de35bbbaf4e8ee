import type { Declaration } from '../config/declarations.js';
import type { Variables } from '../config/variables.js';
import { messageOf } from '../diagnostics/errors.js';
import { described } from '../types/self-description.js';
import { checkParams, withSupplied } from './check-params.js';
import { Findings } from './findings.js';
import type { Planned } from './plan.js';
import type { Planning } from './planning.js';
import type { Class } from '../types/component.js';

/**
 * Finds a declaration's class and checks its params. The result is `undefined` when the class is missing, or when any
 * class is and unknown ones are skipped. `checkMore` adds what only its kind of declaration can get wrong.
 */
export function examine<D extends Declaration>(
  declaration: D,
  name: string,
  variables: Variables,
  planning: Planning,
  checkMore?: (findings: Findings, type: Class | undefined) => void,
): Planned<D> | undefined {
  const findings = new Findings(declaration, planning);
  const type = findings.classOf(declaration.type, declaration.typeAt);
  let params = declaration.params ?? [];
  try {
    const specs = type && described(type).params;
    params = withSupplied(findings, specs, variables);
    checkParams(findings, params, specs);
    checkMore?.(findings, type);
  } catch (error) {
    const message = `What ${declaration.type} declares cannot be checked: ${messageOf(error).replace(/\.$/, '')}.`;
    findings.error(
      'code-failed',
      declaration.typeAt,
      message,
      'Correct its static params, or the fields of its objects.',
    );
  }
  findings.tell();
  if (!type || (planning.skipUnknown && findings.lacksClass)) return undefined;
  return { declaration, name, type, params, isSound: findings.isSound, args: [] };
}
