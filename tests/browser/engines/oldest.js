// Runs some of an engine's scenes and tests again, on the oldest version that its module takes.
/* global tools */
import { after, afterEach, before, describe, it } from 'node:test';
import { assertSame } from './pictures.js';

/** `more` declares further tests, for a session whose page has that version. */
export function testOldest(session, enginePackage, sceneNames, more) {
  describe(`with the package ${enginePackage}`, () => {
    const old = { ...session, run: (action, argument) => old.page.evaluate(action, argument) };
    before(async () => (old.page = await session.openStage(enginePackage)));
    afterEach(() => old.page.expectNoProblems());
    after(() => old.page?.close());

    for (const name of sceneNames) {
      const draw = (kind) => old.run((args) => tools.picture(...args), [old.engine, name, kind]);
      it(`draws ${name}`, async () => assertSame(await draw('reference'), await draw('exact')));
    }
    more?.(old);
  });
}
