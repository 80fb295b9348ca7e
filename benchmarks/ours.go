package main

import (
	"strings"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/probe"
	"github.com/lexer/lexer/internal/workload"
)

// The names of our contestants.
const (
	scanString  = "ScanString"
	scanReader  = "Scan(reader)"
	withPos     = "ScanString with Pos"
	plainLoop   = "our plain loop"
	onlyReading = "reading, without scanning"
)

// A language is rules that we and the generators are all given.
type language struct {
	rules []rule

	// If set, the caller and not a rule goes in and out of the state "inner",
	// at each token of this kind.
	toggle *int
}

// A rule's kind is its index.
type rule struct {
	workload.Rule
	state string // "" is the initial one
	push  string
	pop   bool
}

func flat(list []workload.Rule) (l language) {
	for _, r := range list {
		l.rules = append(l.rules, rule{Rule: r})
	}
	return l
}

func (l language) compile() *lexer.Lexer[int] {
	rules := lexer.NewRules[int]()
	for kind, r := range l.rules {
		if rules.In(r.states()...); r.Skip {
			rules.Skip(r.Pattern)
		} else {
			rules.Token(kind, r.Pattern)
		}
		if r.push != "" {
			rules.Push(r.push)
		} else if r.pop {
			rules.Pop()
		}
	}
	return lexer.MustCompile(rules)
}

func (r rule) states() []string {
	if r.state == "" {
		return []string{lexer.Initial}
	}
	return strings.Split(r.state, ",")
}

// sum reads the kind, the length and the first byte of every token, as the
// generated scanners do.
func sum[K ~int | ~uint8](s *lexer.Scanner[K]) (total uint64) {
	for s.Next() {
		t := s.Token()
		total += uint64((int(t.Kind)+1)*len(t.Text)) + uint64(t.Text[0])
	}
	check(s.Err())
	return total
}

func sumWithPos(s *lexer.Scanner[int]) (total uint64) {
	for s.Next() {
		t := s.Token()
		p := t.Pos()
		total += uint64((t.Kind+1)*len(t.Text)) + uint64(t.Text[0]) + uint64(p.Offset+p.Line+p.Column)
	}
	check(s.Err())
	return total
}

func sumToggling(s *lexer.Scanner[int], toggle int) (total uint64) {
	inside := false
	for s.Next() {
		t := s.Token()
		total += uint64((t.Kind+1)*len(t.Text)) + uint64(t.Text[0])
		if t.Kind != toggle {
			continue
		}
		if inside = !inside; inside {
			s.Begin("inner")
		} else {
			s.Begin(lexer.Initial)
		}
	}
	check(s.Err())
	return total
}

var lastChunk []byte

// readingOf reads input into new chunks of 64 KiB, as Scan must to keep its tokens
// valid, and does nothing else.
func readingOf(input string) contestant {
	return inProcess(onlyReading, len(input), false, func() uint64 {
		for r := strings.NewReader(input); r.Len() > 0; {
			lastChunk = make([]byte, 64<<10)
			_, err := r.Read(lastChunk)
			check(err)
		}
		return 0
	})
}

// ours returns our contestants that have the given names.
func (l language) ours(input string, names ...string) (list []contestant) {
	lex, consume := l.compile(), sum[int]
	if l.toggle != nil {
		consume = func(s *lexer.Scanner[int]) uint64 { return sumToggling(s, *l.toggle) }
	}
	passes := map[string]func() uint64{
		scanString: func() uint64 { return consume(lex.ScanString(input)) },
		scanReader: func() uint64 { return consume(lex.Scan(strings.NewReader(input))) },
		withPos:    func() uint64 { return sumWithPos(lex.ScanString(input)) },
		plainLoop:  func() uint64 { return consume(lex.ScanString(input, workload.Engine(probe.Plain))) },
	}
	for _, name := range names {
		list = append(list, inProcess(name, len(input), name != withPos, passes[name]))
	}
	return list
}
