import { createHook } from 'node:async_hooks';
import { startApp } from '../../support/app.js';
import { withUsers } from '../../support/users.js';

test.each([
  [{}, 1],
  [{ 'mortise.password.concurrency': 3 }, 3],
])('with %j, a burst of sign-ins is hashed %i at a time', async (properties, expected) => {
  const app = await startApp(withUsers({}, { properties }));
  const hasher = app.get('mortise.organization.PasswordHasher');
  const stored = await hasher.hash('0');
  const running = new Set();
  let most = 0;
  const hook = createHook({
    init: (id, type) => type === 'SCRYPTREQUEST' && (most = Math.max(most, running.add(id).size)),
    before: (id) => running.delete(id),
  }).enable();
  try {
    await expect(hasher.verify(null, stored)).rejects.toThrow();
    const verdicts = await Promise.all([...'0123456'].map((password) => hasher.verify(password, stored)));
    expect([verdicts.findLastIndex(({ matches }) => matches), most]).toEqual([0, expected]);
  } finally {
    hook.disable();
    await app.close();
  }
});
