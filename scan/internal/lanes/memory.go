package lanes

import (
	"slices"
	"sync"

	"github.com/lexer/lexer/scan/internal/kernel"
)

// A memory is what a Block is scanned in. It is borrowed, since a parser may drop its
// scanner at any token, and the next scanner would have to allocate it anew.
type memory struct {
	// Reused says that the engine has gone from one input to another, and is likely to again.
	// Release then keeps the memory if it is small, which saves a twentieth of the instructions for
	// scanning a line.
	Reused bool

	work  *kernel.Work
	items []kernel.Item // a slice of work.Items; the last is a sentinel, which stops searches
}

// workSizes[i] is the longest stretch that the memory in pools[i] can take.
var workSizes = [...]int{128, 256, 512, kernel.Short, Size}

var pools [len(workSizes)]sync.Pool

// poolFor returns the index of the first pool whose memory can take size bytes, which are at most Size.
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

// grow exchanges the memory for one that can take a stretch of size bytes.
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
