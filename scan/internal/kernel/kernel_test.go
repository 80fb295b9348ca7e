package kernel

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/internal/effort"
)

// Each test compares each version of a kernel, the Go version included, with one loop
// that is plainly right. Inputs lie against guard pages where there are any.

// view is string(buf) in place, so that it keeps its neighbours.
func view(buf []byte) string { return unsafe.String(unsafe.SliceData(buf), len(buf)) }

// fill writes random bytes, mostly those that the kernels look for.
func fill(r *rand.Rand, buf []byte) {
	odds := 1 + r.IntN(200)
	for i := range buf {
		if buf[i] = 'a' + byte(r.IntN(3)); r.IntN(odds) == 0 {
			buf[i] = []byte{'\n', '\r', 0x8a, 0x8d, 0x0b, 0x0c, 0, byte(r.Uint32())}[r.IntN(8)]
		}
	}
}

func TestMasksAndSurvey(t *testing.T) { eachKernel(t, testMasksAndSurvey) }
func TestRun(t *testing.T)            { eachKernel(t, testRun) }
func TestSkip(t *testing.T)           { eachKernel(t, testSkip) }
func TestCollect(t *testing.T)        { eachKernel(t, testCollect) }

func testMasksAndSurvey(t *testing.T) {
	r, area := rand.New(rand.NewPCG(1, 1)), guarded(t, 512)
	for length := range 300 {
		fill(r, area[:512])
		fill(r, area[len(area)-512:])
		for shift := range 64 {
			for _, text := range []string{view(area[shift:][:length]), view(area[len(area)-length-shift:][:length])} {
				var want [3]uint64
				for i := range min(length, 64) {
					for k, is := range []bool{text[i] == '\n', text[i] == '\r', text[i] >= 0x80} {
						want[k] |= uint64(ToInt(is)) << i
					}
				}
				if lf, cr, high := Masks(text); [3]uint64{lf, cr, high} != want {
					require.Fail(t, "wrong masks", "%q", text)
				}
				anyHigh := slices.ContainsFunc([]byte(text), func(c byte) bool { return c >= 0x80 })
				wantBreaks := strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
				if breaks, simple := Survey(text); breaks != wantBreaks || simple != (breaks == 0 && !anyHigh) {
					require.Fail(t, "wrong survey", "%q", text)
				}
			}
		}
	}
}

func testSkip(t *testing.T) {
	r, area := rand.New(rand.NewPCG(5, 5)), guarded(t, 512)
	for length := range 200 {
		var set Set
		var members []byte
		for range 1 + r.IntN(200) {
			members = append(members, byte(r.IntN(128)))
			set.Add(members[len(members)-1])
		}
		for shift := range 64 {
			for _, buf := range [][]byte{area[shift:][:length], area[len(area)-length-shift:][:length]} {
				for i := range buf {
					if buf[i] = members[r.IntN(len(members))]; r.IntN(length) == 0 {
						buf[i] = byte(r.Uint32())
					}
				}
				want := 0
				for want < length && slices.Contains(members, buf[want]) {
					want++
				}
				if got := set.Skip(view(buf)); got != want {
					require.Fail(t, "wrong length", "want %d, got %d in %q", want, got, buf)
				}
			}
		}
	}
}

func randomTag(r *rand.Rand, twinOdds, leastCode int) byte {
	return byte(leastCode+r.IntN([]int{2, CodeMask + 1 - leastCode}[r.IntN(2)])) | byte(ToInt(r.IntN(twinOdds) == 0))*Twin
}

// lengths returns every short length, those around each lane, and some others.
func lengths(r *rand.Rand) (list []int) {
	for n := 1; n <= BlockSize; n++ {
		if n < 300 || (n+10)%LaneSize < 20 || n > BlockSize-70 || r.IntN(100) == 0 {
			list = append(list, n)
		}
	}
	return list
}

func testRun(t *testing.T) {
	r, area, w := rand.New(rand.NewPCG(2, 2)), guarded(t, BlockSize+64), NewWork(BlockSize)
	fill(r, area)
	var class [256]uint16
	for c := range class {
		class[c] = uint16(c % 5)
	}
	for i, n := range append(lengths(r), slices.Repeat([]int{BlockSize}, effort.Cases(64))...) {
		rows, tags := make([][]uint16, 1+r.IntN(40)), []byte{}
		for s := range rows {
			tags = append(tags, randomTag(r, 2, 0))
			for range 5 {
				to := r.IntN(len(rows))
				if i%3 == 0 {
					to = (s + 1) % len(rows) // lanes never agree
				} else if i%3 == 1 && len(rows[s]) != 0 {
					to = s // they seldom move at all
				}
				rows[s] = append(rows[s], uint16(to))
			}
		}
		for _, text := range []string{view(area[i%64:][:n]), view(area[len(area)-n:])} {
			first, guess := r.IntN(len(rows)), r.IntN(len(rows))
			want := make([]byte, n)
			for j, s := 0, uint16(first); j < n; j++ {
				s = rows[s][class[text[j]]]
				want[j] = tags[s]
			}
			table, states := NewMoves(rows, &class, tags)
			table.Run(w, text, states[first], states[guess])
			require.True(t, slices.Equal(want, w.Tags(n)), "%d bytes", n)

			clear(w.tags[:])
			table.Expect(pairsDemand)
			require.NotNil(t, table.pairs.Load())
			table.Run(w, text, states[first], states[guess])
			require.True(t, slices.Equal(want, w.Tags(n)), "%d bytes in pairs", n)
		}
	}
}

func testCollect(t *testing.T) {
	r, w := rand.New(rand.NewPCG(3, 3)), NewWork(BlockSize)
	for _, n := range lengths(r) {
		twinOdds, leastCode := 1<<r.IntN(8), r.IntN(4)
		for i := range n + 2*slack {
			w.tags[i] = randomTag(r, twinOdds, leastCode)
		}
		var items []Item
		wantEnd, wantSpecial := 0, false
		for i, tag := range w.Tags(n) {
			if code := w.tags[lead+i-1] & CodeMask; tag&Twin != 0 {
				if code != Dropped {
					items = append(items, Item{uint16(code), uint16(wantEnd), uint32(i - wantEnd)})
				}
				wantEnd, wantSpecial = i, wantSpecial || code <= Special
			}
		}
		count, end, special := w.Collect(n)
		require.True(t, slices.Equal(items, w.Items[:count]), "%d bytes", n)
		require.Equal(t, wantEnd, end)
		require.Equal(t, wantSpecial, special)
	}
}

// A Moves with too many cells for pairs goes on a byte at a time.
func TestTooLargeForPairs(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	var class [256]uint16
	for c := range class {
		class[c] = uint16(c % 32)
	}
	for states, fits := range map[int]bool{64: true, 65: false, 300: false} {
		rows := make([][]uint16, states)
		for s := range rows {
			for range 32 {
				rows[s] = append(rows[s], uint16(r.IntN(states)))
			}
		}
		table, _ := NewMoves(rows, &class, make([]byte, states))
		table.Expect(pairsDemand - 1)
		require.Nil(t, table.pairs.Load())
		table.Expect(1)
		require.Equal(t, fits, table.pairs.Load() != nil, "%d states", states)
	}
}
