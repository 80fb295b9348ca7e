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
// indexed only when a position in it is wanted.
//
// A line ends after LF, and after a CR that no LF follows. The CR of a CRLF has
// no width, so both bytes stand where the LF of a clean file would.

// A group describes 64 bytes of a chunk, a bit for each.
type group struct {
	breaks       uint64 // the byte ends a line
	hidden       uint64 // the byte has no width
	line, column int    // of the first byte
}

const groupSize = 64

// locate returns the position after the bytes whose bits are set in before.
func (g *group) locate(before uint64) (line, column int) {
	breaks, column := g.breaks&before, g.column
	if breaks != 0 {
		column = 1
	}
	return g.line + bits.OnesCount64(breaks), column + bits.OnesCount64(before&^g.hidden>>bits.Len64(breaks))
}

// Locate returns the line and column of text[at], or of the end of the text.
func (c *Chunk) Locate(at int) (line, column int) {
	i, before := uint(at)/groupSize, uint64(1)<<(uint(at)%groupSize)-1
	if i < uint(c.indexed.Load()) {
		return c.groups[i].locate(before)
	}
	g := c.index(int(i))
	return g.locate(before)
}

// Where sets p, which is on the stack, to the position of the start of text, the
// text of a token in c. It leaves p alone if text came from elsewhere.
func (c *Chunk) Where(text string, p *kernel.Position) {
	if c != nil {
		// This is Find and Locate for the usual case, in half the instructions:
		// the group is indexed, and each byte before text has a column.
		at := distance(c.text, text)
		if i := at / groupSize; i < uintptr(c.indexed.Load()) && uintptr(len(text)) <= uintptr(c.filled.Load())-at {
			g, before := &c.groups[i], uint64(1)<<(at%groupSize)-1
			if g.hidden&before == 0 {
				breaks, column := g.breaks&before, g.column
				if afterBreak := 1 - bits.Len64(breaks|1); breaks != 0 { // so written, it needs no branch
					column = afterBreak
				}
				kernel.SetPosition(p, &c.Filename, int(c.Offset)+int(at), g.line+bits.OnesCount64(breaks), column+int(at%groupSize))
				return
			}
		}
	}
	c, span := c.Find(text)
	if c == nil {
		return
	}
	line, column := c.Locate(int(span.Start))
	kernel.SetPosition(p, &c.Filename, int(c.Offset)+int(span.Start), line, column)
}

// index returns the i'th group, and stores those before it and a few after.
func (c *Chunk) index(i int) group {
	// A group is settled once the character that may straddle its end is in.
	// The last one or two never are, and are worked out each time.
	const ahead = 64
	text := c.valid()
	settled := min((len(text)-utf8.UTFMax)/groupSize, i+ahead)
	if i > 0 && settled > int(c.indexed.Load()) {
		c.store(text, settled)
	}
	done := int(c.indexed.Load())
	if i < done {
		return c.groups[i]
	}
	for g := c.after(done); ; done++ {
		g.breaks, g.hidden = c.masks(text, done*groupSize)
		if done == i {
			return g
		}
		g.line, g.column = g.locate(^uint64(0))
	}
}

// after returns a group with the line and column after so many that are stored.
func (c *Chunk) after(groups int) (g group) {
	if groups == 0 {
		g.line, g.column = c.origin()
	} else {
		g.line, g.column = c.groups[groups-1].locate(^uint64(0))
	}
	return g
}

// store stores the groups before the n'th.
func (c *Chunk) store(text string, n int) {
	c.origin() // first, for it takes the lock too
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.groups == nil {
		c.groups = make([]group, len(c.text)/groupSize)
	}
	done := int(c.indexed.Load())
	first := c.after(done)
	for line, column := first.line, first.column; done < n; done++ {
		lf, cr, high := kernel.Masks(text[done*groupSize:])
		g := &c.groups[done]
		g.breaks, g.line, g.column = lf, line, column
		if cr|high != 0 {
			g.breaks, g.hidden = c.masks(text, done*groupSize)
		}
		line, column = g.locate(^uint64(0))
	}
	c.indexed.Store(uint32(done))
}

// masks describes the group that starts at text[at].
func (c *Chunk) masks(text string, at int) (breaks, hidden uint64) {
	lf, cr, high := kernel.Masks(text[at:])
	beforeLF := lf >> 1
	if end := min(at+groupSize, len(text)); end < len(text) && text[end] == '\n' || end == len(text) && c.lfNext.Load() {
		beforeLF |= 1 << uint((end-at-1)&63)
	}
	breaks, hidden = lf|cr&^beforeLF, cr&beforeLF
	if high == 0 || c.unit == setting.Bytes {
		return breaks, hidden
	}
	for i := max(at-(utf8.UTFMax-1), 0); i < min(at+groupSize, len(text)); {
		_, size := utf8.DecodeRuneInString(text[i:])
		for j := max(i+c.width(size), at); j < i+size; j++ {
			hidden |= 1 << uint(j-at)
		}
		i += size
	}
	return breaks, hidden
}

// origin returns the line and column of text[0].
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

// count is Locate without an index, for a place that is not inside a character
// nor at the end of the text. The chunk's own origin must be known.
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

// width returns the columns of a character of so many bytes.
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
