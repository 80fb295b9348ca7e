package scan

import (
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/source"
)

// A Splicer lets package relex keep the pieces of a scan while their text moves.
// It has no other use.
type Splicer[K comparable] struct {
	input  setting.Input
	raw    bool
	recent [32]Snapshot // of checkpoints, the last used first
}

// NewSplicer returns a Splicer for scans like s, and sets options to those of s.
func NewSplicer[K comparable](s *Scanner[K], options *setting.Scan[*Error, Snapshot]) *Splicer[K] {
	*options = s.c.options
	m := s.c.program.m
	return &Splicer[K]{input: options.Input, raw: m != nil && m.Raw}
}

// Raw reports whether the rules match bytes.
func (sp *Splicer[K]) Raw() bool { return sp.raw }

// Decode returns the text that the offsets of a scan of input refer to.
func (sp *Splicer[K]) Decode(input string) (string, error) {
	return source.Decode(input, &sp.input, sp.raw)
}

// Whole returns all of text as a token that stands at the origin.
func (sp *Splicer[K]) Whole(text string, at setting.Origin) Token[K] {
	input := sp.input
	input.Origin = &at
	var kind K
	return tokenAt(kind, source.Whole(text, &input, sp.raw).Extent(0, len(text)))
}

// Part returns a token of the bytes of t from start up to end.
func (sp *Splicer[K]) Part(t Token[K], kind K, start, end int) Token[K] {
	return tokenAt(kind, t.extent().Sub(start, end))
}

// Span returns the offsets of t, without the cost of its lines and columns, and
// whether its Text is the input's there.
func (sp *Splicer[K]) Span(t Token[K]) (start, end int, verbatim bool) {
	x := t.extent()
	start = int(x.Offset())
	return start, start + int(x.End-x.Start), x.Text() == t.Text
}
