package spec

// A history is a list that only grows. Its entries never change, so a copy of a history
// is a list of its own: adding to one adds nothing to the other, as it might with a slice.
type history[T any] struct {
	last   *entry[T]
	length int
}

type entry[T any] struct {
	item   T
	before *entry[T]
}

func (h *history[T]) add(item T) {
	h.last = &entry[T]{item, h.last}
	h.length++
}

// replaceLast puts item in place of the last item, which must exist.
func (h *history[T]) replaceLast(item T) { h.last = &entry[T]{item, h.last.before} }

// items returns a new slice of the items, in order.
func (h *history[T]) items() []T {
	items := make([]T, h.length)
	for i, e := h.length-1, h.last; e != nil; i, e = i-1, e.before {
		items[i] = e.item
	}
	return items
}
