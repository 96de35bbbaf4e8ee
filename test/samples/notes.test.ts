import { ok, startNotes } from '../addons/notes/support.js';
import { shared } from '../support/shared.js';

const WIKI = 'notes-webapp/src/main/webapp/WEB-INF/conf/wiki';

// These files also name classes of subsystems that Mortise does not have.
test.each([
  'notes-service/src/main/resources/conf/portal/configuration.xml',
  'notes-social-integration/src/main/resources/conf/portal/configuration.xml',
  `${WIKI}/metadata-configuration.xml`,
  `${WIKI}/wiki-configuration.xml`,
])('with %s a note is tagged once and announced once', async (file) => {
  const extensions = [shared(`conformance/corpus/notes/${file}`)];
  const { app, as, newSpace } = await startNotes({ extensions, skipUnknown: true });
  try {
    const faults = app.kernel.diagnostics.filter(
      ({ code }) => !['unknown-type', 'unknown-target', 'missing-bundle'].includes(code),
    );
    expect(faults).toEqual([]);
    expect(app.kernel.diagnostics.map(({ message }) => message).join()).not.toMatch(
      /WikiService|NoteService|NotesRestService|NotesExportService|DataStorage|ActivityPublisher|NotesMetadataListener/,
    );
    const { add, space } = await newSpace();
    const note = await add('A', { content: '<a class="metadata-tag">#one</a>', toBePublished: true });
    expect(note.metadatas.tags).toMatchObject([{ name: 'one' }]);
    const { activities } = ok(await as.member.rest.get(`v1/social/activities?spaceId=${space.id}`));
    expect(activities).toMatchObject([{ id: note.activityId }]);
  } finally {
    await app.close();
  }
});
