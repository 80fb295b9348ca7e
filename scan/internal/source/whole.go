package source

import (
	"io"
	"strings"

	"github.com/lexer/lexer/internal/setting"
)

// Whole returns text as a single chunk, at the position that options.Origin gives. It decodes nothing.
func Whole(text string, options *setting.Input, raw bool) *Chunk {
	var in Input
	in.OpenWhole(new(Chunk), text, options, raw)
	return in.Chunk
}

// OpenWhole sets up in to read text, all of which it puts in the empty chunk c. It decodes nothing.
func (in *Input) OpenWhole(c *Chunk, text string, options *setting.Input, raw bool) {
	in.open(c.init(), options, raw)
	c.text, c.filled, c.last = text, uint32(len(text)), true
	in.whole, in.Text = text, text
	in.begin(text)
}

// Decode returns s as a scan would decode it, which is the text that the scan's offsets refer to.
// With an error, it returns as much as could be decoded.
func Decode(s string, options *setting.Input, raw bool) (string, error) {
	if raw || !needsDecoding(s, options) {
		return s, nil
	}
	var in Input
	var text strings.Builder
	in.OpenString(s, options, raw)
	for in.More(len(in.Text)) {
		text.WriteString(in.Text[in.base+int64(text.Len())-in.Chunk.Offset:])
	}
	if in.Err != io.EOF {
		return text.String(), in.Err
	}
	return text.String(), nil
}
