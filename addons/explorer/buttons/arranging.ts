import { component } from 'mortise';
import { IllegalArgumentException } from 'mortise/addons/commons';
import { field, html, type Html } from 'mortise/addons/portal';
import { parseAddress } from 'mortise/addons/repository';
import { ExplorerComponent, parentOf, type ExplorerContext } from '../context.js';
import { formButtons, panelForm } from '../views/markup.js';
import { HAS_PARENT, IS_FOLDER, may, type Filter } from './filters.js';

function nameField({ request }: ExplorerContext, value = '', hint?: string): Html {
  const attributes = { autofocus: true, autocomplete: 'off' };
  return field(request, {
    name: 'name',
    label: request.label('explorer.name'),
    value,
    hint,
    required: true,
    attributes,
  });
}

@component('mortise.explorer.AddFolder')
export class AddFolder extends ExplorerComponent {
  static description = 'Creates a folder.';

  override readonly icon = 'folder';

  override readonly actions = {
    submit: async ({ request, session, node, urlOf }: ExplorerContext) => {
      const folder = await session.create(node, { name: request.typed('name').trim(), type: 'nt:folder' });
      request.flash(request.label('explorer.saved', folder.title));
      return request.redirect(urlOf(folder));
    },
  };

  override getFilters(): Filter[] {
    return [IS_FOLDER, may('add_node')];
  }

  override render(context: ExplorerContext): Html {
    const title = context.request.label('UIActionBar.tooltip.AddFolder');
    return panelForm(context, title, [nameField(context), formButtons(context, 'action.create')]);
  }
}

@component('mortise.explorer.Move')
export class Move extends ExplorerComponent {
  static description = 'Renames a folder or a document, or moves it to another folder.';

  override readonly icon = 'folder';

  override readonly actions = {
    submit: async ({ request, session, node, urlOf }: ExplorerContext) => {
      const typed = request.typed('folder');
      const { workspace = node.workspace, path } = parseAddress(typed) ?? {};
      const folder = path && (await session.find(`${workspace}:${path}`));
      if (!folder || !folder.isFolder)
        throw new IllegalArgumentException(request.label('explorer.move.noFolder', typed));
      const moved = await session.move(node, folder, request.typed('name').trim());
      request.flash(request.label('explorer.move.done', moved.path));
      return request.redirect(urlOf(moved));
    },
  };

  override getFilters(): Filter[] {
    return [HAS_PARENT, may('remove'), may('set_property')];
  }

  override render(context: ExplorerContext): Html {
    const { request, node } = context;
    const folder = { label: request.label('explorer.folder'), hint: request.label('explorer.move.folderHint') };
    return panelForm(context, request.label('UIWorkingArea.label.Move'), [
      nameField(context, node.name, request.label('explorer.move.nameHint')),
      field(request, { name: 'folder', ...folder, value: node.parentPath, required: true }),
      formButtons(context, 'action.save'),
    ]);
  }
}

@component('mortise.explorer.Delete')
export class Delete extends ExplorerComponent {
  static description = 'Deletes a folder or a document, after asking.';

  override readonly icon = 'trash';

  override readonly actions = {
    submit: async ({ request, session, node, urlOf }: ExplorerContext) => {
      await session.remove(node);
      request.flash(request.label('explorer.delete.done', node.title));
      return request.redirect(urlOf(parentOf(node)));
    },
  };

  override getFilters(): Filter[] {
    return [HAS_PARENT, may('remove')];
  }

  override async render(context: ExplorerContext): Promise<Html> {
    const { request, session, node } = context;
    const within = node.isFolder && (await session.query({ under: node, documents: true }, { limit: 0 }));
    const warning = within
      ? request.plural('explorer.delete.folder', within.size)
      : request.label('explorer.delete.document');
    return panelForm(context, request.label('explorer.delete.question', node.title), [
      html`<p>${warning} ${request.label('explorer.delete.final')}</p>`,
      formButtons(context, 'action.delete', 'btn-danger'),
    ]);
  }
}
