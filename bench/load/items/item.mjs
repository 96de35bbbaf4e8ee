/** What every contender answers to `GET /rest/items/ID`. */
export const itemOf = (id) => ({ id, name: `Item ${id}`, inStock: true });
