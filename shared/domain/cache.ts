/** A function that works out its answer once for each key. */
export function memoised<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined && !known.has(key)) known.set(key, (value = compute(key)));
    return value as Value;
  };
}

/** As `memoised`, for objects that never change. Each answer goes when its object does. */
export function perObject<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) known.set(key, (value = compute(key)));
    return value;
  };
}

/** A function that works out its answer when it is first asked. */
export function once<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}

/**
 * Gives the value last made for an owner while its `inputs`, all else that it depends on, stay the same. An owner keeps
 * one value, or one for each `key`, and they go when it does.
 */
export type Cache<Value> = (owner: object, inputs: readonly unknown[], make: () => Value, key?: string) => Value;

export function cache<Value>(): Cache<Value> {
  const owners = new WeakMap<object, Map<string, { inputs: readonly unknown[]; value: Value }>>();
  return (owner, inputs, make, key = '') => {
    let kept = owners.get(owner);
    if (!kept) owners.set(owner, (kept = new Map<string, never>()));
    const last = kept.get(key);
    if (last?.inputs.length === inputs.length && last.inputs.every((input, i) => input === inputs[i]))
      return last.value;
    const value = make();
    kept.set(key, { inputs, value });
    return value;
  };
}
