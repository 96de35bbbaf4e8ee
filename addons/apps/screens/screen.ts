import { Refusal } from 'mortise/addons/commons';
import type { PortletRequest, View } from 'mortise/addons/portal';
import type { SpaceAccess } from 'mortise/addons/social';

export interface Visit {
  readonly request: PortletRequest;
  readonly access: SpaceAccess;
  /** The one of the screen's paths that was asked for. */
  readonly path: string;
  /** What stood for its `#`. */
  readonly id: string;
}

export type ScreenActions = Readonly<Record<string, (visit: Visit) => Promise<View | void>>>;

/** One page of an application, with the actions that its forms post. */
export interface Screen {
  /** Below the application's page, such as `#/edit`, where `#` is an id. */
  readonly paths: readonly string[];
  readonly actions?: ScreenActions;
  show(visit: Visit): Promise<View>;
}

/** A refusal in the user's language: the label `apps.error.CODE`. */
export class WordedRefusal extends Refusal {
  constructor(request: PortletRequest, status: number, code: string, cause?: unknown) {
    super(status, code, request.label(`apps.error.${code}`), { cause });
  }
}
