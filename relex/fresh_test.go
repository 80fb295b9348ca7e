package relex

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
)

// A record is all that can be seen of a token.
type record struct {
	kind, text string
	pos, end   lexer.Position
	hidden     bool
}

func recordOf(t lexer.Token[string], hidden bool) record {
	return record{t.Kind, t.Text, t.Pos(), t.End(), hidden}
}

func describe(e *lexer.ScanError) string {
	return fmt.Sprintf("%v | %s | %#v %#v %#v | %q | %v\n%s",
		e, e.Message(), e.Pos, e.End, e.Stuck, e.Text, errors.Is(e, lexer.ErrIncomplete), e.Excerpt())
}

// An outcome is all that can be seen of a scan.
type outcome struct {
	tokens []record
	faults []string
	err    string
}

func (o *outcome) addHidden(tokens []lexer.Token[string]) {
	for _, t := range tokens {
		o.tokens = append(o.tokens, recordOf(t, true))
	}
}

func (o *outcome) addFault(e *lexer.ScanError) { o.faults = append(o.faults, describe(e)) }

func (l language) scan(text string) outcome {
	var o outcome
	// A Document decodes only the text that it starts with.
	noUTF16 := func(s *settings) { s.OnlyUTF8 = l.name != "bytes" }
	s := l.lex.ScanString(text, append(slices.Clip(l.options), noUTF16, lexer.RecoverAll(o.addFault))...)
	for s.Next() {
		o.addHidden(s.Hidden())
		o.tokens = append(o.tokens, recordOf(s.Token(), false))
	}
	o.addHidden(s.Hidden())
	if e, ok := errors.AsType[*lexer.ScanError](s.Err()); ok {
		o.addFault(e)
	}
	o.err = fmt.Sprint(s.Err())
	return o
}

func outcomeOf(d *Document[string]) outcome {
	o := outcome{err: fmt.Sprint(d.Err())}
	for i := range d.Len() {
		o.addHidden(d.Hidden(i))
		o.tokens = append(o.tokens, recordOf(d.Token(i), false))
	}
	o.addHidden(d.Hidden(d.Len()))
	for _, e := range d.Errors() {
		o.addFault(e)
	}
	return o
}

// A trial edits a Document and a string alike, and compares it with a fresh scan.
type trial struct {
	*testing.T
	language
	d     *Document[string]
	text  string
	fresh outcome
	last  string // what was done, for a failure
}

func newTrial(t *testing.T, l language, text string, g grain) *trial {
	tr := &trial{T: t, language: l, d: newDocument(l.lex, text, g, l.options), text: text}
	tr.last = fmt.Sprintf("New(%q) with %v", text, g)
	tr.compare()
	return tr
}

// equal is require.Equal, but quick when it passes.
func equal[T comparable](tr *trial, want, got []T) {
	if !slices.Equal(want, got) {
		require.Equal(tr, fmt.Sprintln(len(want))+lines(want), fmt.Sprintln(len(got))+lines(got), tr.last)
	}
}

func lines[T any](list []T) string {
	var text strings.Builder
	for _, v := range list {
		fmt.Fprintf(&text, "%#v\n", v)
	}
	return text.String()
}

func (tr *trial) compare() {
	tr.fresh = tr.scan(tr.text)
	got := outcomeOf(tr.d)
	equal(tr, []string{tr.text, tr.fresh.err}, []string{tr.d.Text(), got.err})
	equal(tr, tr.fresh.tokens, got.tokens)
	equal(tr, tr.fresh.faults, got.faults)
}

func (tr *trial) edit(start, end int, text string) Change {
	tr.last = fmt.Sprintf("Edit(%d, %d, %q) of %q with %v", start, end, text, tr.text, tr.d.grain)
	old := tr.fresh.tokens
	change, err := tr.d.Edit(start, end, text)
	require.NoError(tr, err)
	tr.text = tr.text[:start] + text + tr.text[end:]
	tr.compare()

	oldBefore, oldAfter := outside(old, change.First, change.Removed, len(text)-(end-start))
	before, after := outside(tr.fresh.tokens, change.First, change.Added, 0)
	equal(tr, oldBefore, before)
	equal(tr, oldAfter, after)
	return change
}

// outside returns what a Change promises of the tokens before the index first, and of the tokens
// from first+count on, whose offsets it moves by shift.
func outside(tokens []record, first, count, shift int) (before, after []record) {
	i := 0
	for _, r := range tokens {
		r.pos, r.end = lexer.Position{Offset: r.pos.Offset}, lexer.Position{Offset: r.end.Offset}
		switch {
		case i < first:
			before = append(before, r)
		case i > first+count || i == first+count && !r.hidden:
			r.pos.Offset += shift
			r.end.Offset += shift
			after = append(after, r)
		}
		if !r.hidden {
			i++
		}
	}
	return before, after
}

// lookUp compares Index and Tokens with a search through the fresh scan.
func (tr *trial) lookUp(start, end int) {
	base := tr.d.origin.Offset
	var want, got []record
	index, inside, found := 0, false, false
	for _, r := range tr.fresh.tokens {
		from, to := r.pos.Offset-base, r.end.Offset-base
		switch {
		case r.hidden || found:
		case to > start:
			inside, found = from <= start, true
		default:
			index++
		}
		if from == to && start <= from && from <= end || from < to && start < end && from < end && start < to {
			r.hidden = false
			want = append(want, r)
		}
	}
	for t := range tr.d.Tokens(start, end) {
		got = append(got, recordOf(t, false))
	}
	equal(tr, want, got)
	gotIndex, gotInside := tr.d.Index(start)
	require.Equal(tr, index, gotIndex, tr.last)
	require.Equal(tr, inside, gotInside, tr.last)
}

func (l language) random(r *rand.Rand, count int) string {
	var text strings.Builder
	for range count {
		from := l.pieces
		if r.IntN(12) == 0 {
			from = unusualPieces
		}
		text.WriteString(from[r.IntN(len(from))])
	}
	return text.String()
}

func TestRandomEditsEqualFreshScans(t *testing.T) {
	documents := effort.Cases(24)
	for _, l := range languages {
		t.Run(l.name, func(t *testing.T) {
			for seed := range documents {
				r := rand.New(rand.NewPCG(uint64(seed), 12))
				g := grain{block: 1 + r.IntN(24), read: 1 + r.IntN(6)}
				pieces := r.IntN(80)
				if seed%8 == 3 { // long enough for an error's margin to start in a later block
					g, pieces = grain{block: 64, read: 16}, 500
				}
				tr := newTrial(t, l.with(seed), " "+l.random(r, pieces), g)
				for range 40 {
					start := r.IntN(len(tr.text) + 1)
					end := min(start+r.IntN(1+r.IntN(12)), len(tr.text))
					tr.edit(start, end, l.random(r, r.IntN(4)))
					tr.lookUp(start, start+r.IntN(30))
				}
				tr.lookUp(math.MinInt, math.MaxInt/2)
			}
		})
	}
}

// FuzzEdit takes each three bytes of script for an edit: where, how much to remove,
// and which piece to insert.
func FuzzEdit(f *testing.F) {
	r := rand.New(rand.NewPCG(1, 2))
	for i, l := range languages {
		f.Add(uint8(i), uint8(17*i), l.random(r, 30), []byte("\x05\x01\x02\xf0\x00\x03\x00\x03\x07\x80\x02\x10"))
	}
	f.Fuzz(func(t *testing.T, which, how uint8, text string, script []byte) {
		l := languages[int(which)%len(languages)].with(int(how))
		all := slices.Concat(l.pieces, unusualPieces, []string{""})
		tr := newTrial(t, l, "", grain{block: 1 + int(how/4%16), read: 1 + int(how/64)})
		tr.edit(0, 0, text)
		for e := range slices.Chunk(script[:min(len(script)/3, 20)*3], 3) {
			start := int(e[0]) * len(tr.text) / math.MaxUint8
			end := min(start+int(e[1]%16), len(tr.text))
			tr.edit(start, end, all[int(e[2])%len(all)])
			tr.lookUp(start, end)
		}
	})
}
