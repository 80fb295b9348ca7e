package lanes

import (
	"math/bits"
	"sync"

	"github.com/lexer/lexer/scan/internal/kernel"
)

// A memory is what a Block is scanned in. It is borrowed, since a parser may drop its
// scanner at any token, and the next would have to allocate it anew.
type memory struct {
	// Reused says that the owner has gone from one input to another, and is likely to
	// again. Release then keeps what a short stretch takes, which saves a twentieth
	// of a line's scan.
	Reused bool

	work  *kernel.Work
	items []kernel.Item // in work; the last is no match: it stops searches
}

// pools are by size: the first is for leastWork bytes, each after it for twice as many
// up to kernel.Short, and the last for a whole block.
var pools [5]sync.Pool

const leastWork = kernel.Short >> (len(pools) - 2)

func poolFor(size int) int {
	return min(bits.Len(uint(max(size, 1)-1)/uint(leastWork)), len(pools)-1)
}

// Release gives back the memory. The block must be scanned anew before further use.
func (m *memory) Release() {
	if m.work != nil && (!m.Reused || m.work.Size() > kernel.Short) {
		m.giveBack()
	}
}

func (m *memory) giveBack() {
	pools[poolFor(m.work.Size())].Put(m.work)
	m.work, m.items = nil, nil
}

// grow changes the memory for that of a stretch of so many bytes.
func (m *memory) grow(size int) {
	if m.work != nil {
		m.giveBack()
	}
	i := poolFor(size)
	m.work, _ = pools[i].Get().(*kernel.Work)
	switch {
	case m.work != nil:
	case size > kernel.Short:
		m.work = kernel.NewWork(Size)
	default:
		m.work = kernel.NewWork(leastWork << i)
	}
}
