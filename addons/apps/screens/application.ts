import { IllegalAccessException, Refusal } from 'mortise/addons/commons';
import { noSuchPage, Portlet, type PortletRequest, type View } from 'mortise/addons/portal';
import type { SpaceService } from 'mortise/addons/social';
import { WordedRefusal, type Screen, type Visit } from './screen.js';

const ID = /^[1-9]\d{0,14}$/;

/** A portlet that hands each address below its page to one of its screens. */
export abstract class Application extends Portlet {
  override readonly takesPath = true;

  protected constructor(
    private readonly spaces: SpaceService,
    private readonly screens: readonly Screen[],
  ) {
    super();
  }

  render(request: PortletRequest): Promise<View> {
    return this.#run(request, (screen, visit) => screen.show(visit));
  }

  override async processAction(action: string, request: PortletRequest): Promise<View | void> {
    if (request.user.isAnonymous) throw new IllegalAccessException('Sign in first.', { code: 'signed-out' });
    return this.#run(request, ({ actions = {} }, visit) => {
      if (!Object.hasOwn(actions, action)) throw noSuchPage();
      return actions[action]!(visit);
    });
  }

  async #run<T>(request: PortletRequest, work: (screen: Screen, visit: Visit) => Promise<T>): Promise<T> {
    const path = request.path.map((step) => (ID.test(step) ? '#' : step.replace(/[#/]/g, '?'))).join('/');
    const screen = this.screens.find(({ paths }) => paths.includes(path));
    if (!screen) throw noSuchPage();
    const id = request.path.find((step) => ID.test(step)) ?? '';
    try {
      return await work(screen, { request, access: await this.spaces.accessOf(request.user), path, id });
    } catch (error) {
      // Services refuse in the words of their routes, and in English.
      const hasWords = error instanceof Refusal && request.labels.get(`apps.error.${error.code}`);
      throw hasWords ? new WordedRefusal(request, error.status, error.code, error) : error;
    }
  }
}
