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

// verbatim takes a text as it is, whatever the size of its tokens.
var verbatim = setting.Match{Input: setting.Input{KeepBOM: true, MaxTokenSize: math.MaxInt}}

// First returns the first match from text[at] on that is a token, is a fault or has an effect,
// and the offset at which it starts. If there is none, that offset is len(text).
func (t *Shared) First(start int, text string, at int) (m Match, offset int) {
	f, _ := t.finders.Get().(*finder)
	if f == nil {
		f = new(finder)
	}
	e := &f.engine
	e.Open(t, &verbatim).OpenWhole(&f.chunk, text, &verbatim.Input, t.m.Raw)
	e.pos, e.start, e.onlyCareful = at, start, true
	for e.pos < len(text) {
		m, _ = e.Next() // a string cannot fail to be read
		if m.Rule < 0 || m.Broken {
			break
		}
		if r := &t.m.Rules[m.Rule]; !r.Skip && !r.Hidden || r.Fail != nil || r.HasEffect() {
			break
		}
		e.pos += m.Length
	}
	offset = e.pos
	e.Close()
	f.chunk = source.Chunk{}
	t.finders.Put(f)
	return m, offset
}
