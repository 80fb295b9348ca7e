// Package replay records what actions have asked for, so that a scan which goes back
// over their text need not run them again.
package replay

import "github.com/lexer/lexer/internal/machine"

// A Verdict says what is to become of a match: what its rule says, and what its action has asked
// for. It records the requests and not their results, so it can be applied again: a Pop that failed
// may succeed the next time.
type Verdict[K comparable] struct {
	Kind    K
	Length  int    // of the token, from the start of the text held for it
	Text    string // the token's text; a Log keeps it only if TextSet
	KindSet bool
	TextSet bool
	Skip    bool
	More    bool
	Failed  bool // the last of Calls is to fail or to abort
	Calls   []Call[K]
}

// A Call records a call that an action made to a method whose order matters, such as Emit or Pop.
type Call[K comparable] struct {
	Op      Op
	TextSet bool
	Start   int32 // of an error, within the token
	Length  int32 // of the token at the time of the call, or up to the end of an error
	Switch  machine.Switch
	Kind    K
	Text    string
	Err     error
}

// An Op is a sort of Call. Each constant's comment names the fields of the Call that it uses.
type Op uint8

const (
	Emit   Op = iota // Kind, and Text if it had been set
	Switch           // Switch
	SawEnd           // none: it notes that the action has read to the end of input
	Report           // Err, a cause
	Fail             // Err, a cause
	Abort            // Err, an *Error that is no fault of the input
)

// Reach returns the greatest length that the token has, at the end or in any of v's calls.
func (v *Verdict[K]) Reach() int {
	length := v.Length
	for i := range v.Calls {
		length = max(length, int(v.Calls[i].Length))
	}
	return length
}
