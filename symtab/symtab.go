// Package symtab is a symbol table: it interns names, and binds them to
// attributes in nested scopes.
package symtab

import "strings"

// A Name is the index of an interned name. Indices count from 0, in the order in
// which names were first interned.
type Name int

// A Table binds names to attributes of type A. The zero value is an empty table,
// in its outermost scope. A Table is not safe for concurrent use.
type Table[A any] struct {
	index   map[string]Name
	texts   []string
	visible []*binding[A] // by name: its innermost binding, or nil
	inner   [][]Name      // for each open scope but the outermost, the names that it has declared
}

type binding[A any] struct {
	attributes A
	depth      int
	hidden     *binding[A] // the outer binding of the same name, or nil
}

// Intern returns the index of text, adding it if it is new. It keeps a copy, so
// the input that a token's text is part of can be freed.
func (t *Table[A]) Intern(text string) Name {
	name, ok := t.index[text]
	if !ok {
		if t.index == nil {
			t.index = map[string]Name{}
		}
		name, text = Name(len(t.texts)), strings.Clone(text)
		t.index[text], t.texts, t.visible = name, append(t.texts, text), append(t.visible, nil)
	}
	return name
}

// has reports whether Intern has returned name.
func (t *Table[A]) has(name Name) bool { return 0 <= name && int(name) < len(t.texts) }

// Text returns the text of a name, or "" if t has no such name.
func (t *Table[A]) Text(name Name) string {
	if !t.has(name) {
		return ""
	}
	return t.texts[name]
}

// Len returns the number of names.
func (t *Table[A]) Len() int { return len(t.texts) }

// Declare binds a name in the current scope, where it hides any outer binding,
// and returns the table's copy of the attributes. If this scope has the name
// already, Declare returns that binding's attributes, unchanged, and false.
// For a name that Intern has not returned, it returns nil and false.
func (t *Table[A]) Declare(name Name, attributes A) (*A, bool) {
	if !t.has(name) {
		return nil, false
	}
	old, depth := t.visible[name], t.Depth()
	if old != nil && old.depth == depth {
		return &old.attributes, false
	}
	t.visible[name] = &binding[A]{attributes, depth, old}
	if depth > 0 {
		t.inner[depth-1] = append(t.inner[depth-1], name)
	}
	return &t.visible[name].attributes, true
}

// Lookup returns the attributes of the innermost binding of a name. They can be
// changed through the pointer, which stays valid after their scope is left.
func (t *Table[A]) Lookup(name Name) (*A, bool) {
	if t.has(name) && t.visible[name] != nil {
		return &t.visible[name].attributes, true
	}
	return nil, false
}

// Enter opens a scope inside the current one.
func (t *Table[A]) Enter() { t.inner = append(t.inner, nil) }

// Leave closes the current scope, and uncovers what its names hid. In the
// outermost scope it does nothing, and returns false.
func (t *Table[A]) Leave() bool {
	last := len(t.inner) - 1
	if last < 0 {
		return false
	}
	for _, name := range t.inner[last] {
		t.visible[name] = t.visible[name].hidden
	}
	t.inner = t.inner[:last]
	return true
}

// Depth returns the number of scopes that have been entered and not left.
func (t *Table[A]) Depth() int { return len(t.inner) }
