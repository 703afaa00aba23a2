import { create } from "zustand";
import { createJSONStorage, persist } from "zustand/middleware";

const UNREADABLE = "\u0000NaN";

/** JSON has no NaN, which is what a field holds until it is given a number. */
export const KEEPING_NAN = {
  replacer: (_: string, value: unknown) => (Number.isNaN(value) ? UNREADABLE : value),
  reviver: (_: string, value: unknown) => (value === UNREADABLE ? Number.NaN : value),
};

// Each tab has its own draft. A new tab starts from the one that was edited last.
const storage = {
  getItem: (name: string) => sessionStorage.getItem(name) ?? localStorage.getItem(name),
  setItem(name: string, value: string) {
    try {
      sessionStorage.setItem(name, value);
      localStorage.setItem(name, value);
    } catch {
      // Too large to keep. An older draft must not come back in its place after a reload.
      storage.removeItem(name);
    }
  },
  removeItem(name: string) {
    sessionStorage.removeItem(name);
    localStorage.removeItem(name);
  },
};

/** A store for a form's contents, which outlive navigation and reload. */
export function draftStore<T extends object>(name: string, initial: T) {
  return create<T>()(
    persist(() => initial, {
      name: `nozzle.${name}`,
      storage: createJSONStorage(() => storage, KEEPING_NAN),
    }),
  );
}
