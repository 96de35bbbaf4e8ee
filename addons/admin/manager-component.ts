import { component } from 'mortise';
import { UIComponent, UIExtensionEventListener, type Query, type UIExtensionContext } from 'mortise/addons/portal';

/** The `type` of the console's UI extensions. */
export const ADMIN_CONTROL_PANEL = 'org.exoplatform.ecm.dms.UIECMAdminControlPanel';

export interface AdminContext extends UIExtensionContext {
  /** The extension's own address, with a query. Forms that are posted there reach its actions. */
  readonly url: (query?: Query) => string;
}

/** A panel of the admin console. Only administrators reach it. */
@component(
  'org.exoplatform.ecm.webui.component.admin.manager.UIAbstractManagerComponent',
  'org.exoplatform.webui.ext.manager.UIAbstractManagerComponent',
)
export abstract class UIAbstractManagerComponent extends UIComponent<AdminContext> {}

@component('org.exoplatform.ecm.webui.component.admin.listener.UIECMAdminControlPanelActionListener')
export abstract class UIECMAdminControlPanelActionListener extends UIExtensionEventListener<AdminContext> {}
