import { MetadataService } from 'mortise/addons/metadata';
import { startContent, titlesOf } from '../addons/content/support.js';
import { startApp } from '../support/app.js';
import { shared } from '../support/shared.js';

const NEWS = shared('conformance/corpus/content/content-webapp/src/main/webapp/WEB-INF/conf/news');
const DOCUMENTED = shared('samples/documented/news-metadata.xml');
const PLUGINS = `${NEWS}/metadata-plugins-configuration.xml`;

test.each([
  [DOCUMENTED, ['news']],
  [PLUGINS, ['news', 'newsTarget']],
])('%s declares its types and its metadata without the addon', async (file, types) => {
  const app = await startApp({ addons: ['metadata'], extensions: [file] });
  try {
    await app.restart();
    const metadata = app.get(MetadataService);
    expect(app.kernel.diagnostics).toEqual([]);
    expect(
      metadata
        .getMetadataTypes()
        .map(({ name }) => name)
        .sort(),
    ).toEqual(types);
    expect(await metadata.getMetadatas('news')).toMatchObject([{ name: 'news', type: { id: 1000 } }]);
  } finally {
    await app.close();
  }
});

test("eXo's own files work beside the addon, and nothing is there twice", async () => {
  const site = await startContent({ extensions: [DOCUMENTED, PLUGINS, `${NEWS}/news-configuration.xml`] });
  try {
    // The sample comes without its bundle, and files have no name spaces here.
    expect(site.app.kernel.diagnostics.map(({ code }) => code)).toEqual(['missing-bundle', 'unknown-target']);
    const space = await site.space({ displayName: 'Sales' });
    await site.post(space, { title: 'Hello', published: true, targets: ['Sales'] });
    expect(titlesOf(await site.byTarget('Sales'))).toEqual(['Hello']);
    expect(await site.count('SOC_METADATAS WHERE TYPE IN (4, 1000)')).toBe(2);
  } finally {
    await site.app.close();
  }
});
