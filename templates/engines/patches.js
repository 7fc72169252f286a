// Changes to an engine's objects that can be taken back.

/**
 * Assigns properties. The function that it returns keeps any that have been assigned again since.
 * @template {object} Owner
 * @param {Owner} owner
 * @param {Partial<Owner> & Record<string | symbol, unknown>} changes
 */
export function overrideProperties(owner, changes) {
  const keys = Reflect.ownKeys(changes);
  const before = keys.map((key) => Object.getOwnPropertyDescriptor(owner, key));
  Object.assign(owner, changes);
  return () => {
    keys.forEach((key, at) => {
      if (Reflect.get(owner, key) !== changes[key]) return;
      if (before[at]) Object.defineProperty(owner, key, before[at]);
      else Reflect.deleteProperty(owner, key);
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
    const steps = this.#undo.get(owner) ?? [];
    this.#undo.delete(owner);
    for (const step of steps) step();
  }

  removeAll() {
    for (const reference of this.#owners) this.remove(reference.deref() ?? {});
    this.#owners.clear();
  }
}
