// `fs` and `path` modules that act as Windows's do, over a folder that stands for the drive C:.
import fs from 'node:fs';
import path from 'node:path';

/** `numbersFiles` is false for a drive, such as some on a network, that gives every file the inode 0. */
export function windowsModules(drive, cwd, numbersFiles = true) {
  const resolve = (...names) => path.win32.resolve(cwd, ...names);

  // Windows resolves `..` by the spelling alone, and takes either separator.
  function onDrive(name) {
    const [root, ...steps] = resolve(name).split('\\');
    return path.join(drive, root.toUpperCase() === 'C:' ? '' : 'no such drive', ...steps);
  }

  const spelled = (name) => path.win32.join('C:\\', path.relative(drive, name));
  const numbered = (stats) => (numbersFiles ? stats : Object.assign(stats, { ino: 0n }));
  const onPath =
    (call) =>
    (name, ...rest) =>
      fs[call](onDrive(name), ...rest);
  const calls = ['openSync', 'accessSync', 'readdirSync', 'unlinkSync'];
  const windowsFs = {
    ...fs,
    ...Object.fromEntries(calls.map((call) => [call, onPath(call)])),
    statSync: (...values) => numbered(onPath('statSync')(...values)),
    lstatSync: (...values) => numbered(onPath('lstatSync')(...values)),
    fstatSync: (...values) => numbered(fs.fstatSync(...values)),
    renameSync: (from, to) => fs.renameSync(onDrive(from), onDrive(to)),
    readlinkSync: (name) => spelled(fs.readlinkSync(onDrive(name))),
    realpathSync: { native: (name) => spelled(fs.realpathSync(onDrive(name))) },
  };
  return [windowsFs, { ...path.win32, resolve }];
}
