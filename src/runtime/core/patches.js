// Changes to an engine's objects that can be taken back.

/**
 * Replaces a method of one object. Other warps may do so too, and undo it in any order. A library
 * may have kept the replacement by then, so it must be harmless once the warp is gone.
 * @param {any} object
 * @param {string} name
 * @param {Function} replacement
 * @returns {() => void} What undoes it.
 */
export function replaceMethod(object, name, replacement) {
  const before = Object.getOwnPropertyDescriptor(object, name);
  const method = Object.assign(replacement, { isUndone: false, before });
  // An assignment would go to any setter of a library's.
  Object.defineProperty(object, name, { value: method, writable: true, configurable: true });
  return () => {
    method.isUndone = true;
    for (let top; (top = ownValue(object, name))?.isUndone; ) restore(object, name, top.before);
  };
}

/**
 * The same with a wrapper, which is handed the method. Once undone, it only passes calls on.
 * @param {any} object
 * @param {string} name
 * @param {(this: any, original: (...values: any[]) => any, ...values: any[]) => any} wrapper
 */
export function wrapMethod(object, name, wrapper) {
  const original = object[name];
  /** @type {(this: unknown, ...values: unknown[]) => unknown} */
  function wrapped(...values) {
    if (/** @type {any} */ (wrapped).isUndone) return original.apply(this, values);
    return wrapper.call(this, original.bind(this), ...values);
  }
  return replaceMethod(object, name, wrapped);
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
 * Makes what hooks a callback of many objects, such as `onBeforeRender`. The hook outlasts any
 * assignment, and runs first. The objects share one accessor, which keeps them quick to read.
 * @param {string} name
 * @param {(object: any, ...values: any[]) => void} run It may be called twice for one event.
 * @returns {(object: any) => () => void} Gives what takes the hook off.
 */
export function lastingHook(name, run) {
  const slot = Symbol(name);
  /** @type {WeakMap<Function, Function>} */
  const wrappers = new WeakMap();
  /** @param {Function} own */
  function wrap(own) {
    /** @type {(this: unknown, ...values: unknown[]) => void} It runs for each draw, so it builds no list. */
    function wrapper(a, b, c, d, e, f, g) {
      run(this, a, b, c, d, e, f, g);
      own.call(this, a, b, c, d, e, f, g);
    }
    wrappers.set(own, Object.assign(wrapper, { own })).set(wrapper, wrapper);
    return wrapper;
  }
  /** @type {PropertyDescriptor & ThisType<any>} */
  const accessor = {
    configurable: true,
    get() {
      return this[slot];
    },
    set(own) {
      this[slot] = wrappers.get(own) ?? wrap(own ?? (() => {}));
    },
  };
  return (object) => {
    const first = object[name];
    Object.defineProperty(object, name, accessor)[name] = first;
    return () => {
      const latest = object[name].own ?? object[name];
      delete object[name];
      delete object[slot];
      if (object[name] !== latest) object[name] = latest;
    };
  };
}

/** @type {WeakMap<object, Record<string, {users: number, undo: () => void}>>} */
const sharedPatches = new WeakMap();

/**
 * Makes a patch that serves every warp. It stays until the last one lets go.
 * @param {any} owner
 * @param {string} name
 * @param {() => () => void} install Returns what takes the patch off.
 */
export function sharePatch(owner, name, install) {
  const all = sharedPatches.get(owner) ?? {};
  sharedPatches.set(owner, all);
  const shared = (all[name] ??= { users: 0, undo: install() });
  shared.users++;
  return () => {
    if (--shared.users > 0) return;
    delete all[name];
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

  get owners() {
    return [...this.#owners].flatMap((reference) => reference.deref() ?? []);
  }

  removeAll() {
    for (const owner of this.owners) this.remove(owner);
    this.#owners.clear();
  }
}
