/** Interning: equal things become one object, so that they compare by identity and carry their own memos. */
export class Table<T> {
  private readonly byKey = new Map<string, T>();

  get size(): number {
    return this.byKey.size;
  }

  intern(key: string, make: (id: number) => T): T {
    let item = this.byKey.get(key);
    if (item === undefined) this.byKey.set(key, (item = make(this.byKey.size)));
    return item;
  }
}

export function remember<K, V>(memo: Map<K, V>, key: K, compute: () => V): V {
  let value = memo.get(key);
  if (value === undefined) memo.set(key, (value = compute()));
  return value;
}
