// The item that an object in a list stands for.

/** The earlier ones are preferred. */
const NAME_KEYS = [
  'name',
  'display_name',
  'displayname',
  'label',
  'tag',
  'tag_name',
  'term',
  'title',
  'slug',
];
/** These name an item only where the object is known to be one, as in a list of tags. */
const LAST_RESORTS = ['text', 'description', 'value', 'id'];

/** The key that holds an object's name, such as `name` in `{ id: 5, name: 'oak' }`. */
export function nameKeyAmong(keys: readonly string[], isSurelyItem: boolean): string | undefined {
  const lowered = keys.map((key) => key.toLowerCase());
  const found = [...NAME_KEYS, ...(isSurelyItem ? LAST_RESORTS : [])].find((key) => lowered.includes(key));
  return found === undefined ? undefined : keys[lowered.indexOf(found)];
}
