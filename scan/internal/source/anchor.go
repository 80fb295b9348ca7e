package source

import "sync/atomic"

// An Anchor is the pointer that a token carries so that its position can be worked out later. There
// are two sorts. Each chunk has its own anchor, which locates a token by the address of its text.
// Any other anchor is a pin: it gives one fixed span whatever the text, and serves a token whose
// text is not a slice of the input.
//
// An Anchor never changes, and its chunk is never nil. An anchor a is a pin if a != &a.chunk.anchor.
type Anchor struct {
	chunk *Chunk
	span  Span // valid only in a pin
}

// Anchor returns the chunk's own anchor, which is not a pin.
func (c *Chunk) Anchor() *Anchor { return &c.anchor }

// Pin returns an anchor whose Find returns x for any text.
func (x Extent) Pin() *Anchor { return &Anchor{x.Chunk, x.Span} }

// Pins allocates pins several at a time. The pins of one allocation all refer to the same chunk, so
// that a token which is kept holds no other chunk in memory.
type Pins struct {
	chunk *Chunk
	made  []Anchor
}

// Pin is like x.Pin, but takes the anchor from p's latest allocation.
func (p *Pins) Pin(x Extent) *Anchor {
	const least, most = 2, 64
	if p.chunk != x.Chunk {
		p.chunk, p.made = x.Chunk, nil
	}
	if len(p.made) == cap(p.made) {
		p.made = make([]Anchor, 0, min(max(4*cap(p.made), least), most))
	}
	p.made = append(p.made, Anchor{x.Chunk, x.Span})
	return &p.made[len(p.made)-1]
}

// Find returns the extent in the input of a token, given its anchor a and its text. It returns the
// zero Extent if a is nil, or if a is no pin and text is not a slice of a's chunk.
func (a *Anchor) Find(text string) Extent {
	if a == nil {
		return Extent{}
	}
	c := a.chunk
	filled := atomic.LoadUint32(&c.filled)
	switch at := distance(c.text, text); {
	case a != &c.anchor:
		return Extent{c, a.span}
	case at < uintptr(filled) && uintptr(len(text)) <= uintptr(filled)-at:
		return Extent{c, Span{uint32(at), uint32(at) + uint32(len(text))}}
	case distance(EndText(0), text) == 0:
		return Extent{c, Span{filled, filled}}
	}
	return Extent{}
}
