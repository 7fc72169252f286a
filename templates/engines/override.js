/**
 * Replaces a method of one object. The modules of other warps may do so too, and undo it in any order.
 * @param {any} object
 * @param {string} name
 * @param {(original: (...values: any[]) => any, ...values: any[]) => any} replacement
 * @returns {() => void} What undoes it.
 */
export function override(object, name, replacement) {
  const original = object[name].bind(object);
  const before = Object.getOwnPropertyDescriptor(object, name);
  const method = (/** @type {unknown[]} */ ...values) =>
    method.isUndone ? original(...values) : replacement(original, ...values);
  method.isUndone = false;
  method.before = before;
  Object.defineProperty(object, name, { value: method, configurable: true, writable: true });
  return () => {
    method.isUndone = true;
    while (object[name].isUndone) {
      if (object[name].before) Object.defineProperty(object, name, object[name].before);
      else delete object[name];
    }
  };
}
