/** Makes something when it is first asked for, and remembers it for that key: a kernel that may never be needed, say. */
export function memoised<Made, Key = void>(make: (key: Key) => Made): (key: Key) => Made {
  const made = new Map<Key, Made>();
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!;
}

/** The same for as long as the key, an object, is in use. */
export function memoisedWeakly<Made, Key extends object>(make: (key: Key) => Made): (key: Key) => Made {
  const made = new WeakMap<Key, Made>();
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!;
}
