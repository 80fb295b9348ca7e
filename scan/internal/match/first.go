package match

import (
	"math"

	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/source"
)

// A finder is all the memory that one call of First needs.
type finder struct {
	engine Engine
	chunk  source.Chunk
}

// verbatim is the options of First: a byte order mark is kept, and a token may have any size.
var verbatim = setting.Match{Input: setting.Input{KeepBOM: true, MaxTokenSize: math.MaxInt}}

// First returns the first match from text[at] on, in the start state start, that is a token, is a
// fault or has an effect. It also returns the offset at which that match starts, or len(text) if
// there is none.
func (s *Shared) First(start int, text string, at int) (m Match, offset int) {
	f, _ := s.finders.Get().(*finder)
	if f == nil {
		f = new(finder)
	}
	e := &f.engine
	e.Open(s, &verbatim).OpenWhole(&f.chunk, text, &verbatim.Input, s.m.Raw)
	e.pos, e.start, e.onlyCareful = at, start, true
	for e.pos < len(text) {
		m, _ = e.Next() // a string cannot fail to be read
		if m.Rule < 0 || m.Broken {
			break
		}
		if r := &s.m.Rules[m.Rule]; !r.Skip && !r.Hidden || r.Intervenes() {
			break
		}
		e.pos += m.Length
	}
	offset = e.pos
	e.Close()
	f.chunk = source.Chunk{}
	s.finders.Put(f)
	return m, offset
}
