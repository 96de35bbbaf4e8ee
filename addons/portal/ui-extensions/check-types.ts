import { didYouMean, type CheckContext } from 'mortise';
import { UIExtension } from './ui-extension.js';

/** eXo's package for the places of the console and the explorer. Other types are up to the portlets that ask for them. */
const OUR_PLACES = /^org\.exoplatform\.ecm\.dms\./;

/** An extension whose type is a slip for one of those places would show nowhere. */
export function checkTypes(context: CheckContext): void {
  const known = new Set<string>();
  for (const { params } of context.plugins) {
    for (const name of params.names('object')) {
      const { type } = params.object(name, UIExtension)!;
      const hint = known.has(type) ? undefined : didYouMean(type, known);
      if (hint) {
        const problem = { code: 'unknown-ui-type', message: `Nothing shows extensions of the type ${type}.`, hint };
        context.warning(problem, params.locate(name, 'type'));
      } else if (OUR_PLACES.test(type)) known.add(type);
    }
  }
}
