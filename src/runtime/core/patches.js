// Changes to an engine's objects that can be taken back.

/**
 * Wraps a method of one object. Other warps may do so too, and undo it in any order.
 * @param {any} object
 * @param {string} name
 * @param {(this: any, original: (...values: any[]) => any, ...values: any[]) => any} wrapper
 * @returns {() => void} What undoes it.
 */
export function wrapMethod(object, name, wrapper) {
  const original = object[name];
  /** @type {(this: unknown, ...values: unknown[]) => unknown} */
  function wrapped(...values) {
    if (method.isUndone) return original.apply(this, values);
    return wrapper.call(this, original.bind(this), ...values);
  }
  const before = Object.getOwnPropertyDescriptor(object, name);
  const method = Object.assign(wrapped, { isUndone: false, before });
  object[name] = method;
  return () => {
    method.isUndone = true;
    // An accessor of a library's keeps the wrapper, which then only passes calls on.
    for (let top; (top = ownValue(object, name))?.isUndone; ) restore(object, name, top.before);
  };
}

/** @type {(owner: object, key: PropertyKey) => any} */
const ownValue = (owner, key) => Object.getOwnPropertyDescriptor(owner, key)?.value;

/** @type {(owner: object, key: PropertyKey, before?: PropertyDescriptor) => void} */
function restore(owner, key, before) {
  if (before) Object.defineProperty(owner, key, before);
  else Reflect.deleteProperty(owner, key);
}

/** @type {(...steps: (() => void)[]) => () => void} */
export function undoAll(...steps) {
  return () => steps.forEach((step) => step());
}

/**
 * Assigns data, such as flags. The function that it returns keeps any that have been assigned again since.
 * @template {object} Owner
 * @param {Owner} owner
 * @param {Partial<Owner> & Record<string | symbol, unknown>} changes
 */
export function setProperties(owner, changes) {
  const keys = Reflect.ownKeys(changes);
  const before = keys.map((key) => Object.getOwnPropertyDescriptor(owner, key));
  Object.assign(owner, changes);
  return () => {
    keys.forEach((key, at) => {
      if (Reflect.get(owner, key) === changes[key]) restore(owner, key, before[at]);
    });
  };
}

/**
 * Makes a patch that serves every warp, from any module. It stays until the last one lets go.
 * @param {any} owner
 * @param {string} name
 * @param {() => () => void} install Returns what takes the patch off.
 */
export function sharePatch(owner, name, install) {
  const mark = Symbol.for(`warpc.${name}`);
  const shared = (owner[mark] ??= { users: 0, undo: install() });
  shared.users++;
  return () => {
    if (--shared.users > 0) return;
    delete owner[mark];
    shared.undo();
  };
}

/** The objects that one warp has patched. It keeps none of them from being collected. */
export class Patches {
  /** @type {WeakMap<object, (() => void)[]>} */
  #undo = new WeakMap();
  /** @type {Set<WeakRef<object>>} */
  #owners = new Set();
  /** @type {FinalizationRegistry<WeakRef<object>>} */
  #registry = new FinalizationRegistry((gone) => this.#owners.delete(gone));

  /** @param {object} owner */
  has(owner) {
    return this.#undo.has(owner);
  }

  /**
   * @param {object} owner
   * @param {(() => void)[]} undo
   */
  add(owner, ...undo) {
    const reference = new WeakRef(owner);
    this.#undo.set(owner, undo);
    this.#owners.add(reference);
    this.#registry.register(owner, reference);
  }

  /** @param {object} owner */
  remove(owner) {
    const steps = this.#undo.get(owner);
    if (!steps) return;
    this.#undo.delete(owner);
    for (const step of steps) step();
  }

  removeAll() {
    for (const reference of this.#owners) this.remove(reference.deref() ?? {});
    this.#owners.clear();
  }
}
