package source

import "sync/atomic"

// An Anchor is what a token's position is worked out from. Each chunk has its own,
// which finds a text by where that lies in memory. Any other is a pin: it finds
// every text at one span, and serves a token whose text is not the input's.
type Anchor struct {
	chunk *Chunk
	span  Span // of a pin
}

// Anchor returns c's own.
func (c *Chunk) Anchor() *Anchor { return &c.anchor }

// Pin returns an anchor that finds every text at x.
func (x Extent) Pin() *Anchor { return &Anchor{x.Chunk, x.Span} }

// Pins makes pins several at a time. Those that share their memory are of one chunk,
// so that a token which is kept holds no other.
type Pins struct {
	chunk *Chunk
	made  []Anchor
}

// Pin is x.Pin.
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

// Find returns where text, that of a token with the anchor a, came from. That is
// nowhere if it has been replaced.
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
