import { component, ComponentPlugin } from 'mortise';
import type { State } from './lifecycles.js';
import { publicationNames } from './names.js';

/** A kind of lifecycle. Lifecycles call it by its plugin's name. */
export abstract class PublicationPlugin extends ComponentPlugin {
  /** The states of a lifecycle that lists none. */
  static defaultStates: readonly State[] = [];

  /** What its documents get, beside `publication:authoring`. With `publication:authoringPublication` they take dates. */
  abstract readonly mixin: string;
}

@component(...publicationNames('lifecycle.authoring.AuthoringPublicationPlugin'))
export class AuthoringPublicationPlugin extends PublicationPlugin {
  static description = 'Publication through the states that a lifecycle lists, with start and end dates.';
  static params = {};

  readonly mixin = 'publication:authoringPublication';
}

@component(...publicationNames('lifecycle.stageversion.StageAndVersionPublicationPlugin'))
export class StageAndVersionPublicationPlugin extends PublicationPlugin {
  static description = 'Publication by whoever may change a document, with no dates. It needs no states.';
  static params = {};
  static override defaultStates: readonly State[] = [{ state: 'draft' }, { state: 'published' }, { state: 'obsolete' }];

  readonly mixin = 'publication:stateAndVersionBasedPublication';
}
