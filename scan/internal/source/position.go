package source

import (
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// Scanning does not follow lines and columns. A chunk is counted in bulk when a
// position after it is wanted, or for a reader when its successor starts. It is
// indexed only when a position in it is wanted, and not at all if it is one line.
//
// A line ends after LF, and after a CR that no LF follows. The CR of a CRLF has
// no width, so both bytes stand where the LF of a clean file would.

// A group describes 64 bytes of a chunk, a bit for each.
type group struct {
	breaks       uint64 // the byte ends a line
	wide         uint64 // the byte takes up a column
	line, column int    // of the first byte
}

const groupSize = 64

// locate returns the line and column after the group's first bytes, whose bits are set in before.
func (g *group) locate(before uint64) (line, column int) {
	breaks, column := g.breaks&before, g.column
	if breaks != 0 {
		column = 1
	}
	return g.line + bits.OnesCount64(breaks), column + bits.OnesCount64(before&g.wide>>bits.Len64(breaks))
}

func (c *Chunk) groupCount() int { return len(c.text)/groupSize + 1 }

// indexed returns how many groups are stored.
func (c *Chunk) indexed() uint { return (uint(c.located.Load()) + groupSize - 1) / groupSize }

// Locate returns the line and column of text[at], or of the end of the text.
func (c *Chunk) Locate(at int) (line, column int) {
	i, before := uint(at)/groupSize, uint64(1)<<(uint(at)%groupSize)-1
	if uint(at) < uint(c.located.Load()) {
		return c.group(i).locate(before)
	}
	c.index(int(i))
	done, plain := c.indexed(), uint(c.plain.Load())
	switch {
	case i < done:
		return c.group(i).locate(before)
	case uint(at) < plain:
		return c.line, c.column + at
	}
	g := c.after(done)
	if plain > 0 && done == 0 {
		done = (plain - 1) / groupSize
		g.column += int(done) * groupSize
	}
	for text := c.valid(); ; done++ {
		g.breaks, g.wide = c.masks(text, int(done)*groupSize)
		if done == i {
			return g.locate(before)
		}
		g.line, g.column = g.locate(^uint64(0))
	}
}

// A Side is the start or the end of a token, as a mask for its length.
type Side int

const (
	Start Side = 0
	End   Side = -1
)

// A Position has the fields of scan.Position.
type Position struct {
	Filename             string
	Offset, Line, Column int
}

// whereGo sets p to the position of the start or the end of a token, given its anchor a and its
// text. It leaves p alone if a.Find does not find the text.
func whereGo(a *Anchor, text string, side Side, p *Position) {
	if x := a.Find(text); x.Chunk != nil {
		at := int(x.Start) + int(x.End-x.Start)&int(side)
		p.Line, p.Column = x.Chunk.Locate(at)
		p.Filename, p.Offset = x.Chunk.Filename, int(x.Chunk.Offset)+at
	}
}

// index stores the groups up to the i'th and a few after, as far as they are
// settled, unless the text is one line and needs none.
func (c *Chunk) index(i int) {
	const ahead = 64
	text := c.valid()
	if c.plain.Load() > 0 || c.indexed() == 0 && c.findLine(text) {
		return
	}
	// A group is settled once the character that may straddle its end is in.
	settled := (len(text) - utf8.UTFMax) / groupSize
	if c.last {
		settled = c.groupCount()
	}
	if settled = min(settled, i+ahead); settled > int(c.indexed()) {
		c.store(text, settled)
	}
}

// findLine sets c.plain if the text is one short line, with little after its first
// character beyond ASCII, and reports whether it is.
func (c *Chunk) findLine(text string) bool {
	const longest, mostAfter = 16 * groupSize, 2 * groupSize
	if len(c.text) > longest {
		return false
	}
	plain := len(text)
	for at := 0; at < len(text); at += groupSize {
		lf, cr, high := kernel.MasksAt(text, at)
		if lf|cr != 0 && at+bits.TrailingZeros64(lf|cr) < len(text)-len("\r\n") {
			return false
		}
		if lf|cr|high != 0 {
			plain = min(plain, at+bits.TrailingZeros64(lf|cr|high))
		}
	}
	if len(c.text)-plain > mostAfter {
		return false
	}
	c.origin()
	c.plain.Store(uint32(plain) + 1)
	return true
}

// after returns a group without masks, whose line and column are those that follow the given number
// of stored groups.
func (c *Chunk) after(groups uint) (g group) {
	if groups == 0 {
		g.line, g.column = c.origin()
	} else {
		g.line, g.column = c.group(groups - 1).locate(^uint64(0))
	}
	return g
}

// store stores the groups before the n'th.
func (c *Chunk) store(text string, n int) {
	c.origin() // first, for it takes the lock too
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.groups == nil {
		c.groups = &make([]group, c.groupCount())[0]
	}
	done := c.indexed()
	if done >= uint(n) {
		return // another goroutine came first, and may have had more text than this one
	}
	first := c.after(done)
	for line, column := first.line, first.column; done < uint(n); done++ {
		lf, cr, high := kernel.MasksAt(text, int(done)*groupSize)
		g := c.group(done)
		*g = group{lf, ^uint64(0), line, column}
		if cr|high != 0 {
			g.breaks, g.wide = c.masks(text, int(done)*groupSize)
		}
		line, column = g.locate(^uint64(0))
	}
	c.located.Store(uint32(min(done*groupSize, uint(len(text))+1)))
}

// masks returns the fields breaks and wide of the group that starts at text[at].
func (c *Chunk) masks(text string, at int) (breaks, wide uint64) {
	lf, cr, high := kernel.MasksAt(text, at)
	beforeLF := lf >> 1
	if end := min(at+groupSize, len(text)); end < len(text) && text[end] == '\n' || end == len(text) && c.lfNext.Load() {
		beforeLF |= 1 << uint((end-at-1)&63)
	}
	breaks, wide = lf|cr&^beforeLF, ^(cr & beforeLF)
	if high == 0 || c.unit == setting.Bytes {
		return breaks, wide
	}
	for i := max(at-(utf8.UTFMax-1), 0); i < min(at+groupSize, len(text)); {
		_, size := utf8.DecodeRuneInString(text[i:])
		for j := max(i+c.width(size), at); j < i+size; j++ {
			wide &^= 1 << uint(j-at)
		}
		i += size
	}
	return breaks, wide
}

// origin returns the line and column of text[0]. The first call works them out, by counting the
// lines of the earlier chunks that have not been counted yet.
func (c *Chunk) origin() (line, column int) {
	if c.before.Load() == nil {
		return c.line, c.column
	}
	uncounted := make([]*Chunk, 0, 4)
	for d := c; d != nil; d = d.before.Load() {
		uncounted = append(uncounted, d)
	}
	for _, d := range slices.Backward(uncounted) {
		if d.before.Load() == nil {
			continue
		}
		d.mu.Lock()
		if before := d.before.Load(); before != nil {
			d.line, d.column = before.count(int(d.Offset - before.Offset))
			d.before.Store(nil)
		}
		d.mu.Unlock()
	}
	return c.line, c.column
}

// count is like Locate, but needs no groups. The index at must be neither inside a character nor at
// the end of the text, and c.line and c.column must be valid.
func (c *Chunk) count(at int) (line, column int) {
	text := c.text[:at]
	if at > 0 && c.text[at-1:at+1] == "\r\n" {
		text = text[:at-1]
	}
	breaks, simple := kernel.Survey(text)
	line, column = c.line+breaks, c.column
	if breaks > 0 {
		text, column = text[strings.LastIndexAny(text, "\r\n")+1:], 1
	}
	if !simple && c.unit != setting.Bytes {
		return line, column + c.columns(text)
	}
	return line, column + len(text)
}

// width returns how many columns a character of size bytes takes.
func (c *Chunk) width(size int) int {
	if size == utf8.UTFMax && c.unit == setting.UTF16 {
		return 2
	}
	return 1
}

// columns returns the width of text. It passes over ASCII in strides.
func (c *Chunk) columns(text string) int {
	n := len(text)
	for i := 0; i < len(text); {
		_, _, high := kernel.Masks(text[i:])
		i += bits.TrailingZeros64(high) // a whole group, if it is all ASCII
		for i < len(text) && text[i] >= utf8.RuneSelf {
			_, size := utf8.DecodeRuneInString(text[i:])
			i, n = i+size, n-(size-c.width(size))
		}
	}
	return n
}
