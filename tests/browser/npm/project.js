// Projects that use the package, and the package itself.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { build, root, warpc } from '../harness.js';

export const version = warpc(['--version']).trim().split(' ')[1];
export const tarball = path.join(build, `warpc-${version}.tgz`);
export const pinned = fs.realpathSync(path.join(root, 'tests/browser/node_modules'));

/** The path of a file of the package before it is packed. */
export const built = (name) => path.join(build, 'npm', name);
export const importBuilt = (name) => import(pathToFileURL(built(name)).href);

export function writeFiles(folder, files) {
  for (const [name, contents] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), contents);
  }
}

/** As many editors save. */
export function saveByRename(file, contents) {
  fs.writeFileSync(`${file}.new`, contents);
  fs.renameSync(`${file}.new`, file);
}

const scratchFolders = [];
process.on('exit', () => {
  for (const folder of scratchFolders) fs.rmSync(folder, { recursive: true, force: true });
});

/** A fresh folder outside the checkout, with a space and an accent in its name. */
export function scratchFolder(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'warpc é-')));
  scratchFolders.push(folder);
  writeFiles(folder, files);
  return folder;
}

/** Installs the tarball with npm. The other packages are links to the pinned ones, so no registry is asked. */
export function install(folder, names) {
  assert.ok(fs.existsSync(tarball), `there is no ${tarball}: run 'make npm'`);
  const file = path.join(folder, 'package.json');
  const own = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : { type: 'module' };
  const links = names.map((name) => [name, `file:${path.join(pinned, name)}`]);
  const dependencies = { ...Object.fromEntries(links), warpc: `file:${tarball}` };
  fs.writeFileSync(file, JSON.stringify({ ...own, dependencies, devDependencies: {} }));
  const flags = ['--offline', '--ignore-scripts', '--no-audit', '--no-fund', '--no-package-lock'];
  execFileSync('npm', ['install', ...flags, '--install-links=false'], {
    cwd: folder,
    stdio: 'pipe',
  });
}

/** Waits until the function gives something, and gives that. */
export async function until(look, describe = () => look.toString()) {
  for (let tries = 0; tries < 1000; tries++) {
    const found = await look();
    if (found) return found;
    await setTimeout(20);
  }
  return assert.fail(`it never came: ${describe()}`);
}
