import { component, ComponentPlugin } from 'mortise';
import type { Space } from './space.js';

type Done = void | Promise<void>;

/** Hears changes inside their transaction: what it writes is kept with them, and a throw undoes them. */
@component('org.exoplatform.social.core.space.SpaceListenerPlugin')
export abstract class SpaceListenerPlugin extends ComponentPlugin {
  /** The creator is already its manager. */
  spaceCreated?(space: Space, creator: string): Done;
  spaceUpdated?(space: Space, before: Space): Done;
  /** The space and its members are still there. Nobody is heard leaving afterwards. */
  spaceRemoved?(space: Space): Done;
  /** The creator is not heard joining. */
  joined?(space: Space, username: string): Done;
  left?(space: Space, username: string): Done;
}
