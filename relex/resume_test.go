package relex

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
)

// A Document resumes only where no token is under way. This resumes everywhere else too.
func TestResumeFromEveryToken(t *testing.T) {
	texts := effort.Cases(40)
	for _, l := range languages {
		if l.name == "Data" { // which is not part of a snapshot
			continue
		}
		t.Run(l.name, func(t *testing.T) {
			for seed := range texts {
				r := rand.New(rand.NewPCG(uint64(seed), 34))
				text := []string{" ", "\ufeff"}[seed/3%2] + l.random(r, r.IntN(30))
				resumeEverywhere(&trial{T: t, language: l.with(seed % 3), text: text})
			}
		})
	}
}

func resumeEverywhere(tr *trial) {
	var events []string
	options := append(slices.Clip(tr.options), lexer.RecoverAll(func(e *lexer.ScanError) {
		events = append(events, fmt.Sprint(e, e.Pos.Offset))
	}))
	scan := func(s *lexer.Scanner[string], between func()) []string {
		events = nil
		for more := true; more; {
			between()
			more = s.Next()
			for _, t := range s.Hidden() {
				events = append(events, fmt.Sprintf("%#v", recordOf(t, true)))
			}
			events = append(events, fmt.Sprintf("%#v %v", recordOf(s.Token(), false), s.Err()))
		}
		return events
	}

	var shots []lexer.Snapshot
	var seen []int
	first := tr.lex.ScanString(tr.text, options...)
	all := scan(first, func() { shots, seen = append(shots, first.Snapshot()), append(seen, len(events)) })
	for i, from := range shots {
		tr.last = fmt.Sprintf("after %d tokens of %q", i, tr.text)
		s := tr.lex.ScanString(tr.text[from.Pos().Offset:], append(options, lexer.Resume(from))...)
		equal(tr, all[seen[i]:], scan(s, func() {}))
	}
}
