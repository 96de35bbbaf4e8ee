import type { UIExtensionFilter } from 'mortise/addons/portal';
import { isEditable } from 'mortise/addons/publication';
import type { Action } from 'mortise/addons/repository';
import type { ExplorerContext } from '../context.js';

export type Filter = UIExtensionFilter<ExplorerContext>;

export const when = (accept: Filter['accept']): Filter => ({ accept, getType: () => 'MANDATORY' });

export const may = (action: Action): Filter => when(({ session, node }) => session.can(node, action));

export const IS_FOLDER = when(({ node }) => node.isFolder);
export const IS_DOCUMENT = when(({ node }) => !node.isFolder);
export const IS_EDITABLE = when(({ node }) => isEditable(node));
export const HAS_PARENT = when(({ node }) => node.path !== '/');
