// Package bridge lets this module's packages ask package scan for what it does not
// export. It cannot import scan, so that package's types are parameters here.
package bridge

import (
	"iter"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
)

// Ask has package scan, which sets it, fill in a request. The scanner may be nil,
// and must have the kind of the request: a variable cannot be generic, so this is
// how the kind gets across.
var Ask func(s Scanner, r Request)

// A Scanner is a *scan.Scanner of some kind.
type Scanner interface{ Next() bool }

// A Request is a *Load or a *Splice.
type Request interface{ request() }

func (*Load[K, Action, Scanner]) request()          {}
func (*Splice[K, Token, Error, Snapshot]) request() {}

// A Load asks for the means to make scanners of compiled rules. If Err is set the
// rest is ignored, and every scan fails with it.
type Load[K comparable, Action, Scanner any] struct {
	Machine *machine.Machine
	Kinds   []K              // by rule
	Actions [][]func(Action) // likewise
	Layout  *machine.Layout[K]
	Err     error

	New func() Scanner // the answer; its result is ready for Reset
}

// A Splice asks for a Splicer for scans like that of the scanner, and for its options.
type Splice[K comparable, Token any, Error error, Snapshot comparable] struct {
	Splicer Splicer[K, Token, Snapshot]
	Options setting.Scan[Error, Snapshot]
}

// A Splicer lets package relex keep the pieces of a scan while their text moves.
type Splicer[K comparable, Token, Snapshot any] interface {
	// Raw reports whether the rules match bytes.
	Raw() bool

	// Decode returns the text that the offsets of a scan of input refer to.
	Decode(input string) (string, error)

	// Abandon lets another scan have the memory of s, unless s has ended. Next must
	// have been called on s, and it is not to be used again.
	Abandon(s Scanner)

	// Whole returns all of text as a token that stands at the origin.
	Whole(text string, at setting.Origin) Token

	// Part returns a token of the bytes of t from start up to end.
	Part(t Token, kind K, start, end int) Token

	// Verbatim reports whether the text of t is that of the input.
	Verbatim(t Token) bool

	// Checkpoint makes one of s for the stretch from the offset start up to end.
	// Previous is the one at start, or nil. It returns nil unless s is at end, with
	// nothing under way.
	Checkpoint(s Snapshot, previous Checkpoint, start, end int) Checkpoint

	// At returns the snapshot of c where it now stands. That gives the right tokens,
	// but an error that names an opener needs Reopen.
	At(c Checkpoint, origin setting.Origin) Snapshot

	// Reopen gives its openers back to s, which At has just returned. Stretches yields
	// the start and the checkpoint of each stretch before s, from the nearest back.
	// Token returns the text between two offsets.
	Reopen(s Snapshot, stretches iter.Seq2[int, Checkpoint], token func(start, end int) Token)
}

// A Checkpoint is a snapshot that no edit before it makes stale. It ends a stretch
// of text, and has no position but from the start of that.
type Checkpoint interface {
	// Same is like the method of a snapshot. Other may be nil.
	Same(other Checkpoint) bool
}
