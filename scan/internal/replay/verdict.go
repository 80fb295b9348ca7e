// Package replay records what actions have asked for, so that a scan which goes back
// over their text need not run them again.
package replay

import "github.com/lexer/lexer/internal/machine"

// A Verdict is what is to come of a match: what its rule says, and its action has
// asked for. It does not depend on how that turns out, so it can be applied again: a
// Pop that failed may succeed the next time.
type Verdict[K comparable] struct {
	Kind    K
	Length  int    // of the token, from the start of the text held for it
	Text    string // likewise, unless it has been set
	KindSet bool
	TextSet bool
	Skip    bool
	More    bool
	Failed  bool // the last of Calls is to fail or to abort
	Calls   []Call[K]
}

// A Call is one that an action has made, of those whose order matters.
type Call[K comparable] struct {
	Op      Op
	TextSet bool
	Start   int32 // of an error, within the token
	Length  int32 // of the token then, or up to the end of an error
	Switch  machine.Switch
	Kind    K
	Text    string
	Err     error
}

// An Op is a sort of Call.
type Op uint8

const (
	Emit   Op = iota // Kind, and Text if it had been set
	Switch           // Switch
	SawEnd           // no call, but that the action has read to the end of input
	Report           // Err, a cause
	Fail             // likewise
	Abort            // Err, an *Error that is no fault of the input
)

// Reach returns how long the token has been at most, as far as applying v can tell.
func (v *Verdict[K]) Reach() int {
	length := v.Length
	for i := range v.Calls {
		length = max(length, int(v.Calls[i].Length))
	}
	return length
}
