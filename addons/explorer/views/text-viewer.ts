import { component } from 'mortise';
import { html, type Html } from 'mortise/addons/portal';
import { TemplateNode } from 'mortise/addons/templates';
import { ExplorerComponent, type ExplorerContext } from '../context.js';

const MAX_SHOWN = 100_000;

@component('org.exoplatform.ecm.webui.viewer.TextViewer')
export class TextViewer extends ExplorerComponent {
  static description = 'Shows a file as plain text.';

  override async render({ request, session, node }: ExplorerContext): Promise<Html> {
    const text = await new TemplateNode(node, session).fileText();
    return html`<pre dir="auto">${`\n${text.slice(0, MAX_SHOWN)}`}</pre>
      ${text.length > MAX_SHOWN && html`<p class="muted">${request.label('explorer.textCut')}</p>`}`;
  }
}
