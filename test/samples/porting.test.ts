import { readdirSync, readFileSync } from 'node:fs';
import { createKernel } from 'mortise';
import { makeHome, writeFiles } from '../support/home.js';
import { shared } from '../support/shared.js';

test('each real file can be planned beside every addon without a fault in our own code', async () => {
  const folder = shared('conformance/corpus');
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.xml'));
  const home = makeHome();
  const faults = [];
  for (const name of names) {
    writeFiles(home, { 'extensions/real.xml': readFileSync(`${folder}/${name}`) });
    const { diagnostics } = await createKernel({ home, addons: 'all', skipUnknown: true, env: {} }).catch(
      (error) => error,
    );
    if (!diagnostics || diagnostics.some(({ code }) => code === 'code-failed')) faults.push(name);
  }
  expect([names.length > 350, faults]).toEqual([true, []]);
}, 600_000);
