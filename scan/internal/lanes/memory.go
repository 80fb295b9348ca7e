package lanes

import (
	"slices"
	"sync"

	"github.com/lexer/lexer/scan/internal/kernel"
)

// A memory is what a Block is scanned in. It is borrowed, since a parser may drop its
// scanner at any token, and the next would have to allocate it anew.
type memory struct {
	// Reused says that the owner has gone from one input to another, and is likely to
	// again. Release then keeps what a short stretch takes, which saves a twentieth
	// of the instructions for a line.
	Reused bool

	work  *kernel.Work
	items []kernel.Item // in work; the last is no match: it stops searches
}

// workSizes are the longest stretches that the memory in each of pools is for.
var workSizes = [...]int{128, 256, 512, kernel.Short, Size}

var pools [len(workSizes)]sync.Pool

// poolFor returns the first that is for so many bytes, which are at most a block.
func poolFor(size int) int {
	i, _ := slices.BinarySearch(workSizes[:], size)
	return i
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
	if m.work == nil {
		m.work = kernel.NewWork(workSizes[i])
	}
}
