package compile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"unicode"

	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/regex"
)

// In the DFA, an Otherwise rule matches a piece of its run: one character, and then any that
// cannot begin a match of another rule. It comes after those rules, and is out wherever one
// of them matches. The scanner joins the pieces.

// ownOtherwise returns, by start state, the entry of r.list that is its own Otherwise.
func (r *resolver[K, A]) ownOtherwise() map[int]int {
	own := map[int]int{}
	for i := range r.list {
		if r.list[i].Form != spec.Otherwise {
			continue
		}
		for _, name := range r.list[i].States {
			if earlier, ok := own[r.states[name]]; ok && earlier != i {
				r.fault(r.list[i].Label(), fmt.Errorf("state %q has an Otherwise already", name))
			}
			own[r.states[name]] = i
		}
	}
	return own
}

// rankOtherwise gives each start state its own Otherwise, or else the first that it
// includes, after the rules that it has so far.
func (r *resolver[K, A]) rankOtherwise(own map[int]int) {
	if len(own) == 0 {
		return
	}
	states := map[int][]string{} // by entry of r.list
	begins := map[int]*beginnings{}
	for start, members := range r.Members {
		// Includes lists a state before the states that it includes in turn.
		sources := append([]int{start}, r.Includes[start]...)
		i := slices.IndexFunc(sources, func(source int) bool {
			_, has := own[source]
			return has
		})
		if i < 0 {
			continue
		}
		entry := own[sources[i]]
		states[entry] = append(states[entry], r.Starts[start].Name)
		if begins[entry] == nil {
			begins[entry] = &beginnings{nullable: map[*regex.Node]bool{}}
		}
		for _, clause := range members {
			begins[entry].add(r.Patterns[r.Clauses[clause]].Head)
		}
	}
	for _, entry := range slices.Sorted(maps.Keys(states)) {
		if p := &r.Patterns[r.index[entry]]; p.Head != nil {
			rest := &regex.Node{Op: regex.Repeat, Max: -1, Sub: []*regex.Node{begins[entry].others()}}
			p.Head = &regex.Node{Op: regex.Concat, Sub: []*regex.Node{p.Head, rest}}
		}
		r.rank(entry, states[entry])
	}
}

// beginnings collects the characters that matches of some trees can begin with.
type beginnings struct {
	ranges   []regex.Range        // in no order
	nullable map[*regex.Node]bool // by tree that has been added
}

// add adds a tree, and reports whether it matches the empty string.
func (b *beginnings) add(n *regex.Node) (nullable bool) {
	nullable, added := b.nullable[n]
	if added {
		return nullable
	}
	switch n.Op {
	case regex.Class:
		b.ranges = append(b.ranges, n.Ranges...)
	case regex.Concat:
		nullable = !slices.ContainsFunc(n.Sub, func(sub *regex.Node) bool { return !b.add(sub) })
	case regex.Alt:
		for _, sub := range n.Sub {
			nullable = b.add(sub) || nullable
		}
	case regex.Repeat:
		nullable = b.add(n.Sub[0]) || n.Min == 0
	default:
		nullable = true
	}
	b.nullable[n] = nullable
	return nullable
}

// others returns the class of the characters that no match begins with.
func (b *beginnings) others() *regex.Node {
	slices.SortFunc(b.ranges, func(x, y regex.Range) int { return cmp.Compare(x.Lo, y.Lo) })
	class, next := &regex.Node{Op: regex.Class}, rune(0)
	for _, r := range b.ranges {
		if next < r.Lo {
			class.Ranges = append(class.Ranges, regex.Range{Lo: next, Hi: r.Lo - 1})
		}
		next = max(next, r.Hi+1)
	}
	if next <= unicode.MaxRune {
		class.Ranges = append(class.Ranges, regex.Range{Lo: next, Hi: unicode.MaxRune})
	}
	return class
}
