package alphabet

import (
	"iter"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// A character beyond ASCII is a lead byte and up to three continuation bytes. There
// are 64 lead bytes and 64 continuation bytes, so a set of either sort is a uint64.
const (
	FirstLead         = 0xc0
	FirstContinuation = 0x80
)

// Bytes returns the set of first+i for each bit i, where first is FirstLead or
// FirstContinuation.
func Bytes(first int, bits uint64) (s Set) {
	s[first/64] = bits
	return s
}

// An Arm is a move on some lead bytes, or on some continuation bytes. If To is positive,
// the bytes end the character, and To is the class or state that the character leads to.
// If To is negative, ^To is the index of the tail that reads the next byte.
// A move that leads nowhere, to 0, has no Arm.
type Arm struct {
	Bytes uint64
	To    int32
}

// AddArm adds a move to arms. Given moves in the order of their first bytes, equal
// states get equal lists.
func AddArm(arms []Arm, bytes uint64, to int32) []Arm {
	if to == 0 {
		return arms
	}
	for i := range arms {
		if arms[i].To == to {
			arms[i].Bytes |= bytes
			return arms
		}
	}
	return append(arms, Arm{bytes, to})
}

// SplitBytes returns the fewest sets of bytes that all of arms treat alike, leaving out
// the bytes that no arm has.
func SplitBytes(arms []Arm) (sets []uint64) {
	var used uint64
	var pending []uint64 // the sets that could still split
	for _, a := range arms {
		if a.Bytes&^used != 0 {
			pending = append(pending, a.Bytes&^used)
			used |= a.Bytes
		}
		for i := len(pending) - 1; i >= 0; i-- {
			switch set := pending[i]; {
			case set&(set-1) == 0:
				sets = append(sets, set)
				pending = slices.Delete(pending, i, i+1)
			case set&a.Bytes != 0 && set&^a.Bytes != 0:
				pending[i] = set & a.Bytes
				pending = append(pending, set&^a.Bytes)
			}
		}
	}
	return append(sets, pending...)
}

// Tails holds tails: the states inside characters of several bytes. No two are equal, and
// a tail moves only to earlier tails.
//
// It is a hash table of its own, because with a Go map, finding tails takes a third of Compile's time.
type Tails struct {
	Arms  []Arm   // the arms of each tail in turn
	ends  []int32 // by tail: where its arms end
	slots []int32 // by hash, with linear probing: ^index of a tail, or 0
	seed  uint64
}

// Len returns the number of tails.
func (t *Tails) Len() int { return len(t.ends) }

// At returns the arms of the i'th tail.
func (t *Tails) At(i int32) []Arm {
	if i == 0 {
		return t.Arms[:t.ends[0]]
	}
	return t.Arms[t.ends[i-1]:t.ends[i]]
}

// All yields the number and the arms of each tail.
func (t *Tails) All() iter.Seq2[int, []Arm] {
	return func(yield func(int, []Arm) bool) {
		for i := 0; i < t.Len() && yield(i, t.At(int32(i))); i++ {
		}
	}
}

// Add adds a tail with these arms, unless there is one, and returns the Arm.To that leads to it.
func (t *Tails) Add(arms []Arm) int32 {
	if len(arms) == 0 {
		return 0
	}
	if 2*t.Len() >= len(t.slots) {
		t.grow()
	}
	slot := t.find(arms)
	if *slot == 0 {
		*slot = ^int32(t.Len())
		t.Arms = append(t.Arms, arms...)
		t.ends = append(t.ends, int32(len(t.Arms)))
	}
	return *slot
}

// Any adds tails that read any n continuation bytes and then lead to to. It returns the
// Arm.To that leads to the first of those tails.
func (t *Tails) Any(n int, to int32) int32 {
	for ; n > 0 && to != 0; n-- {
		to = t.Add([]Arm{{math.MaxUint64, to}})
	}
	return to
}

// find returns the slot that has the tail with these arms, or else the empty slot for that tail.
func (t *Tails) find(arms []Arm) *int32 {
	hash := t.seed
	for _, a := range arms {
		hi, lo := bits.Mul64(hash^a.Bytes, t.seed+uint64(a.To))
		hash = hi ^ lo
	}
	for ; ; hash++ {
		slot := &t.slots[hash&uint64(len(t.slots)-1)]
		if *slot == 0 || slices.Equal(t.At(^*slot), arms) {
			return slot
		}
	}
}

// grow makes room for twice as many tails.
func (t *Tails) grow() {
	more := max(t.Len(), 16)
	t.Arms = slices.Grow(t.Arms, 3*more)
	t.ends = slices.Grow(t.ends, more)
	t.slots = make([]int32, 2*(t.Len()+more))
	t.seed = rand.Uint64()
	for i, arms := range t.All() {
		*t.find(arms) = ^int32(i)
	}
}
