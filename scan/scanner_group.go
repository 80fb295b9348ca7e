package scan

import "github.com/lexer/lexer/scan/internal/source"

// groups is a match of a rule that has named groups, and the function that finds them in it.
type groups struct {
	match source.Extent
	find  func(head, name string) (start, end int, ok bool)
}

// groups returns the groups of a match of rule, or nil if the rule has no named group.
func (p *Program[K]) groups(rule int, match source.Extent) *groups {
	if find := p.m.Rules[rule].Group; find != nil {
		return &groups{match, find}
	}
	return nil
}

// Group returns what the group (?P<name>…) of its rule's pattern took of the
// current token, as package regexp would decide. The result has the token's kind,
// and its own position. Group returns false if the pattern has no such group, or
// if that took no part in the match.
//
// It looks at the text that the rule matched, whatever an action made of that. Each
// call runs package regexp over it.
func (s *Scanner[K]) Group(name string) (Token[K], bool) {
	if s.c == nil || s.c.queue == nil || s.c.queue.batch == nil {
		return Token[K]{}, false
	}
	b, i := s.c.queue.batch, s.c.queue.index()
	if b.Inserted(i) {
		return Token[K]{}, false
	}
	g := b.groups
	if !b.single() {
		r := b.MatchesFor(i) - 1
		g = s.c.program.groups(b.rule(r), b.Extent(b.Matches[r]))
	}
	return group(g, s.Token().Kind, name)
}

// group returns the named group of g as a token of the given kind. g may be nil.
func group[K comparable](g *groups, kind K, name string) (Token[K], bool) {
	if g == nil {
		return Token[K]{}, false
	}
	start, end, ok := g.find(g.match.Text(), name)
	if !ok {
		return Token[K]{}, false
	}
	return tokenAt(kind, g.match.Sub(start, end)), true
}
