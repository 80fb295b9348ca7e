package compile

import "github.com/lexer/lexer/internal/machine"

// FindAlike notes the rules whose matches nobody can tell apart, as with keywords of one kind.
// The block engine then needs only one code for them all.
func FindAlike[K comparable](m *machine.Machine, kinds []K) {
	atEOF := m.EOFRules()
	first := make(map[K]int, len(kinds))
	for i := range min(len(m.Rules), machine.MaxQueued) {
		r := &m.Rules[i]
		if r.Skip || r.Hidden || r.Otherwise || r.Intervenes() || r.Group != nil || atEOF[i] {
			continue
		}
		if earlier, ok := first[kinds[i]]; ok {
			r.LikeBefore = i - earlier
		} else {
			first[kinds[i]] = i
		}
	}
}
