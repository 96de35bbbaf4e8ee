import { Linter } from 'eslint';
import { layering } from '../scripts/layering-rule.mjs';

const config = { plugins: { mortise: { rules: { layering } } }, rules: { 'mortise/layering': 'error' } };
const complaints = (file, specifier) =>
  new Linter().verify(`import '${specifier}';`, config, `${process.cwd()}/${file}`);

test.each([
  ['kernel/plan/a.js', 'express', false],
  ['kernel/plan/a.js', 'mortise/addons/events', false],
  ['kernel/config/a.js', '../plan/plan.js', false],
  ['kernel/plan/a.js', '../config/xml.js', true],
  ['addons/notes/a.js', 'mortise/addons/content', false],
  ['addons/notes/a.js', '../metadata/model.js', false],
  ['addons/notes/a.js', '../../kernel/kernel.js', false],
  ['addons/notes/a.js', 'mortise/addons/metadata', true],
])('%s may import %s: %s', (file, specifier, isAllowed) => {
  expect(complaints(file, specifier).map(({ ruleId }) => ruleId)).toEqual(isAllowed ? [] : ['mortise/layering']);
});
