/**
 * An immutable search tree of ranges, which finds all the ranges that overlap a given one. Adding an item copies only
 * the path to it, so the cost of every operation grows with the logarithm of the size.
 *
 * It is a treap: the items are sorted from left to right, and each node outranks those below it. A rank is a hash of the
 * item, which keeps the tree balanced.
 */

/** `low` and `high` are both part of the range. `low` and `id` together identify the item. */
export interface Item {
  low: number;
  high: number;
  id: number;
}

interface Node<T extends Item> {
  item: T;
  rank: number;
  /** The largest `high` of this node and all those below it. */
  highest: number;
  left: Tree<T>;
  right: Tree<T>;
}

export type Tree<T extends Item> = Node<T> | null;

const compare = (one: Item, other: Item): number => one.low - other.low || one.id - other.id;

function rankOf({ low, id }: Item): number {
  let hash = Math.imul(id, 0x9e3779b1) ^ low;
  for (const factor of [0x85ebca6b, 0xc2b2ae35]) hash = Math.imul(hash ^ (hash >>> 15), factor);
  return hash >>> 2;
}

function nodeWith<T extends Item>(
  { item, rank }: Pick<Node<T>, 'item' | 'rank'>,
  left: Tree<T>,
  right: Tree<T>,
): Node<T> {
  const highest = Math.max(item.high, left?.highest ?? item.high, right?.highest ?? item.high);
  return { item, rank, highest, left, right };
}

/** Adds an item, in place of any that has the same `low` and `id`. */
export function put<T extends Item>(tree: Tree<T>, item: T): Node<T> {
  const order = tree ? compare(item, tree.item) : 0;
  if (tree === null || order === 0)
    return nodeWith({ item, rank: rankOf(item) }, tree?.left ?? null, tree?.right ?? null);
  if (order < 0) {
    const left = put(tree.left, item);
    return left.rank > tree.rank
      ? nodeWith(left, left.left, nodeWith(tree, left.right, tree.right))
      : nodeWith(tree, left, tree.right);
  }
  const right = put(tree.right, item);
  return right.rank > tree.rank
    ? nodeWith(right, nodeWith(tree, tree.left, right.left), right.right)
    : nodeWith(tree, tree.left, right);
}

function joined<T extends Item>(left: Tree<T>, right: Tree<T>): Tree<T> {
  if (left === null || right === null) return left ?? right;
  return left.rank > right.rank
    ? nodeWith(left, left.left, joined(left.right, right))
    : nodeWith(right, joined(left, right.left), right.right);
}

export function drop<T extends Item>(tree: Tree<T>, item: Item): Tree<T> {
  if (tree === null) return null;
  const order = compare(item, tree.item);
  if (order === 0) return joined(tree.left, tree.right);
  return order < 0
    ? nodeWith(tree, drop(tree.left, item), tree.right)
    : nodeWith(tree, tree.left, drop(tree.right, item));
}

/** The items whose ranges have a number from `low` to `high`, in ascending order. */
export function overlapping<T extends Item>(tree: Tree<T>, low: number, high: number, found: T[] = []): T[] {
  if (tree === null || tree.highest < low) return found;
  overlapping(tree.left, low, high, found);
  if (tree.item.low > high) return found;
  if (tree.item.high >= low) found.push(tree.item);
  return overlapping(tree.right, low, high, found);
}

/** The lowest and the highest number in any of the ranges. */
export function boundsOf(tree: NonNullable<Tree<Item>>): [low: number, high: number] {
  return [tree.left ? boundsOf(tree.left)[0] : tree.item.low, tree.highest];
}

/** The last item that passes the test. */
export function findLast<T extends Item>(tree: Tree<T>, test: (item: T) => boolean): T | undefined {
  if (tree === null) return undefined;
  return findLast(tree.right, test) ?? (test(tree.item) ? tree.item : findLast(tree.left, test));
}

function nodeOf<T extends Item>(tree: Tree<T>, item: Item): Tree<T> {
  const order = tree ? compare(item, tree.item) : 0;
  return tree === null || order === 0 ? tree : nodeOf(order < 0 ? tree.left : tree.right, item);
}

/** The items of `tree` that `before` lacks or has in another version. The parts that both trees share are skipped. */
export function changedSince<T extends Item>(tree: Tree<T>, before: Tree<T>, found: T[] = []): T[] {
  const old = tree && nodeOf(before, tree.item);
  if (tree === null || tree === old) return found;
  changedSince(tree.left, before, found);
  if (tree.item !== old?.item) found.push(tree.item);
  return changedSince(tree.right, before, found);
}
