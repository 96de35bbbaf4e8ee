import { readFileSync } from 'node:fs';
import { MetadataService } from 'mortise/addons/metadata';
import { Database } from 'mortise/addons/persistence';
import { startApp } from '../support/app.js';
import { diagnosticsOf } from '../support/declare.js';

const FILE = 'extensions/reviews.xml';
const xml = readFileSync(new URL(`../../examples/metadata-type/${FILE}`, import.meta.url), 'utf8');

test('one dropped file adds a type, and its metadata once however often it boots', async () => {
  const app = await startApp({ addons: ['social'], files: { [FILE]: xml } });
  try {
    await app.restart();
    expect(app.kernel.diagnostics).toEqual([]);
    expect(await app.get(Database).queryValues('SELECT NAME FROM SOC_METADATAS WHERE TYPE = 5001')).toEqual([
      'approved',
    ]);

    const metadata = app.get(MetadataService);
    const page = { type: 'page', id: '1' };
    for (const by of ['john', 'mary'])
      await metadata.createMetadataItem(page, { type: 'reviews', name: 'approved' }, { by });
    expect(await metadata.getMetadataItemsByMetadataTypeAndObject('reviews', page)).toMatchObject([
      { properties: { by: 'john' } },
      { properties: { by: 'mary' } },
    ]);
  } finally {
    await app.close();
  }
});

test('with the id of tags it is one error, which names both declarations', async () => {
  expect(await diagnosticsOf({ addons: ['social'], files: { [FILE]: xml.replaceAll('5001', '3') } })).toMatchObject([
    {
      code: 'metadata-type-clash',
      file: expect.stringContaining('reviews.xml'),
      message: expect.stringMatching(/id of tags .*social.conf.portal.configuration\.xml:\d+/),
    },
  ]);
});
