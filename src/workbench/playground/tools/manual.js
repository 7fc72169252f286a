// Reads the gallery from the manual.
import { readFileSync } from 'node:fs';

/** @import { Example } from '../data.js' */

/** @param {string} name */
export const readDoc = (name) => readFileSync(new URL(`../../../../docs/${name}`, import.meta.url));

/** @type {(file: string, about: string) => Example} */
export const example = (file, about) => ({ name: file.replace(/.*\//, ''), about, source: String(readDoc(`examples/${file}`)) });

/** @returns {Example[]} */
export function gallery() {
  // The warps under later headings need files.
  const opening = String(readDoc('gallery.md')).split('\n## ').slice(0, 2).join();
  const files = opening.match(/(?<=\(examples\/)[\w/]+\.warp/g) ?? [];
  const captions = opening.matchAll(/\| \*\*\w+\*\* ([^|]*) (?=\|)/g);
  return [...captions].map(([, about], index) => example(files[index], about));
}
