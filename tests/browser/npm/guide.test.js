// The guide, from its first line to its last, in an empty folder and with the installed package.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { createServer } from 'vite';
import { countPixels, difference } from '../engines/pictures.js';
import { outputFolder, root, startBrowser } from '../harness.js';
import { install, pinned, scratchFolder, until, writeFiles } from './project.js';

const guide = fs.readFileSync(path.join(root, 'docs/guide.md'), 'utf8');

it('can be followed', async () => {
  const folder = scratchFolder();
  install(folder, guide.match(/^\$ npm install (.*)/m)[1].split(' '));
  const env = { ...process.env, PATH: `${folder}/node_modules/.bin:${process.env.PATH}` };
  for (const [, name, language, text] of guide.matchAll(/(?:Save this as `(.*)`:\n\n)?```(\w+)\n([^]*?)```/g)) {
    if (name) writeFiles(folder, { [name]: text });
    else if (language === 'sh') execFileSync('sh', ['-ec', text], { cwd: folder, env });
    else assert.equal(language, 'console', 'a block that the reader is not told what to do with');
  }

  const pictures = outputFolder('guide');
  const server = await createServer({ root: folder, logLevel: 'silent', server: { host: '127.0.0.1', port: 0, fs: { allow: [folder, pinned] } } });
  const browser = await startBrowser();
  try {
    await server.listen();
    for (const name of ['index', 'wave', 'flag']) {
      await browser.visit(`${server.resolvedUrls.local[0]}${name}.html`, async (page) => {
        const look = async () => `data:image/png;base64,${(await page.screenshot({ path: path.join(pictures, `${name}.png`) })).toString('base64')}`;
        const isOrange = ([red, green, blue]) => red > blue + 60 && red > green;
        await until(async () => countPixels(await look(), isOrange) > 2000);
        const first = await look();
        await until(async () => difference(first, await look()) > 0.01);
      });
    }
  } finally {
    await browser.close();
    await server.close();
  }
});
