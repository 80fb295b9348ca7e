package lexer

import (
	"maps"
	"slices"
	"unicode"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/scan"
)

// Rules is a list of rules in order of priority. Each method changes the list
// and returns it. None fails: [Compile] reports all faults at once.
//
// Messages number the rules from 1. Each call of Token, Literal, Skip, Fail,
// Keywords, Otherwise, Unmatched or EOF takes one number.
type Rules[K Kind] spec.Box[K, func(*Action[K])]

// An entry is a rule as the list records it.
type entry[K Kind] = spec.Rule[K, func(*Action[K])]

// NewRules returns an empty list, for tokens whose kinds have type K.
func NewRules[K Kind]() *Rules[K] { return new(Rules[K]) }

// Clone returns a list of its own, with the same rules, definitions, current states and
// last rule. Use it to derive a dialect. A copy made with *r is such a list too.
func (r *Rules[K]) Clone() *Rules[K] { return new(*r) }

func (r *Rules[K]) list() *spec.List[K, func(*Action[K])] {
	return (*spec.Box[K, func(*Action[K])])(r).List()
}

func (r *Rules[K]) add(rules ...entry[K]) *Rules[K] {
	call := spec.Caller(1)
	for i := range rules {
		rules[i].Call = call
	}
	r.list().Add(rules...)
	return r
}

// Define names a pattern. Any pattern in the list can then use it as {name}, as
// if in parentheses.
func (r *Rules[K]) Define(name, pattern string) *Rules[K] {
	r.list().Define(name, pattern)
	return r
}

// DefineClass names the characters that are in any of tables. Any pattern in the
// list can then use \p{name} for one of them, and \P{name} for any other. The name
// takes the place of a Unicode class that is spelled the same.
func (r *Rules[K]) DefineClass(name string, tables ...*unicode.RangeTable) *Rules[K] {
	r.list().DefineClass(name, tables...)
	return r
}

// LikeLex makes all the rules see their input as those of a lex file do. They match
// bytes, as under [RawBytes], but a byte order mark is still heeded and columns still
// count characters. And ^ holds after LF, but not after a lone CR.
func (r *Rules[K]) LikeLex() *Rules[K] {
	r.list().Flex = true
	return r
}

// Token adds a rule that makes a token of what pattern matches.
func (r *Rules[K]) Token(kind K, pattern string) *Rules[K] {
	return r.add(entry[K]{Kind: kind, Text: pattern})
}

// Literal adds a rule that makes a token of exactly text, which needs no escapes.
func (r *Rules[K]) Literal(kind K, text string) *Rules[K] {
	return r.add(entry[K]{Form: spec.Literal, Kind: kind, Text: text})
}

// Skip adds a rule that drops what pattern matches.
func (r *Rules[K]) Skip(pattern string) *Rules[K] {
	return r.add(entry[K]{Skip: true, Text: pattern})
}

// Fail adds a rule whose match is a [ScanError] with the cause err. It names a
// mistake that the input is likely to have:
//
//	Token(Number, `0|[1-9]\d*`).
//	Fail(errors.New("a number cannot start with 0"), `0\d+`)
//
// It takes any modifier but Do and Hidden.
func (r *Rules[K]) Fail(err error, pattern string) *Rules[K] {
	return r.add(entry[K]{Skip: true, Fails: true, Cause: err, Name: "Fail", Text: pattern})
}

// Keywords adds a Literal for each entry of words, which may as well be
// operators. A modifier after it applies to them all. Put it before the rule for
// identifiers.
func (r *Rules[K]) Keywords(words map[string]K) *Rules[K] {
	rules := make([]entry[K], 0, len(words))
	for _, word := range slices.Sorted(maps.Keys(words)) {
		rules = append(rules, entry[K]{Form: spec.Literal, Kind: words[word], Text: word})
	}
	return r.add(rules...)
}

// In puts the rules that follow, up to the next In, in the given start states.
// Rules before any In belong to [Initial].
func (r *Rules[K]) In(states ...string) *Rules[K] {
	r.list().In(states...)
	return r
}

// Entered says that the parser or an action switches to these states, so that
// [Lexer.Warnings] does not report them as never entered. It may stand anywhere
// in the list, and changes no scan.
func (r *Rules[K]) Entered(states ...string) *Rules[K] {
	r.list().Enter(states...)
	return r
}

// Include splices in all the rules of another state, at this priority.
func (r *Rules[K]) Include(state string) *Rules[K] {
	return r.add(entry[K]{Form: spec.Include, Text: state})
}

// Otherwise adds a rule that makes one token of each run of text at which no other rule of
// the current states matches. It is the rule for the text between delimiters:
//
//	Literal(Open, "{{").Push("code").Otherwise(Text)
//
// Its place in the list does not matter, and it comes before [Rules.Unmatched]. Include
// brings it along, unless the state has its own. It takes Do, Hidden, Begin, Push and Pop.
func (r *Rules[K]) Otherwise(kind K) *Rules[K] {
	return r.add(entry[K]{Form: spec.Otherwise, Kind: kind})
}

// Unmatched makes a token of each character that no rule matches, in every
// state. Without it, such a character is an error.
func (r *Rules[K]) Unmatched(kind K) *Rules[K] {
	return r.add(entry[K]{Form: spec.Unmatched, Kind: kind})
}

// EOF adds a rule that makes one empty token at the end of input. Like any rule
// it belongs to the current states. In a pushed state, it takes the place of the
// error that the end of input would be. So it does after an action's More, and the
// token then has the text that was held.
func (r *Rules[K]) EOF(kind K) *Rules[K] {
	return r.add(entry[K]{Form: spec.EOF, Kind: kind})
}

func (r *Rules[K]) modify(method string, change func(*entry[K])) *Rules[K] {
	r.list().Modify(method, change)
	return r
}

func (r *Rules[K]) switches(method string, op machine.Op, state string) *Rules[K] {
	return r.modify(method, func(rule *entry[K]) {
		rule.Switches = append(rule.Switches, spec.Switch{Op: op, State: state})
	})
}

// Begin makes the last rule switch to a start state.
func (r *Rules[K]) Begin(state string) *Rules[K] { return r.switches("Begin", machine.Begin, state) }

// Push makes the last rule switch to a start state, and stack the current one.
func (r *Rules[K]) Push(state string) *Rules[K] { return r.switches("Push", machine.Push, state) }

// Pop makes the last rule return to the state that was last stacked.
func (r *Rules[K]) Pop() *Rules[K] { return r.switches("Pop", machine.Pop, "") }

// IgnoreCase makes the last rule, with the patterns of its modifiers, match in any case.
// That is by Unicode's folding, in which "ſ" is an "s": see [Rules.IgnoreASCIICase].
func (r *Rules[K]) IgnoreCase() *Rules[K] {
	return r.modify("IgnoreCase", func(rule *entry[K]) { rule.Fold = true })
}

// IgnoreASCIICase is like IgnoreCase, for the letters A to Z alone. That is what
// SQL, HTML and CSS ask of their keywords.
func (r *Rules[K]) IgnoreASCIICase() *Rules[K] {
	return r.modify("IgnoreASCIICase", func(rule *entry[K]) { rule.FoldASCII = true })
}

// Hidden keeps the last rule's tokens from the parser, as suits comments that a
// formatter wants. Next, Peek, Accept and Expect pass over them, a layout takes
// them for comments, and the Scanner's method Hidden returns them.
func (r *Rules[K]) Hidden() *Rules[K] {
	return r.modify("Hidden", func(rule *entry[K]) { rule.Hidden = true })
}

// FollowedBy makes the last rule match only where pattern matches right after
// it. That text is not part of the token, but counts towards the length of the
// match, as in lex. Where the two could overlap, the token is as long as it can be.
//
// Any alternative of pattern may end with $ or \z, as in `[^a-z]|\z`.
func (r *Rules[K]) FollowedBy(pattern string) *Rules[K] {
	return r.modify("FollowedBy", func(rule *entry[K]) { rule.Follow = append(rule.Follow, pattern) })
}

// NotFollowedBy makes the last rule match only where the next character is not in
// class, or the input ends:
//
//	Token(Number, `\d+`).NotFollowedBy(`\w`)
//
// Unlike FollowedBy it adds nothing to the length of the match, so an earlier rule
// still wins a tie. It cannot go with FollowedBy or Then.
func (r *Rules[K]) NotFollowedBy(class string) *Rules[K] {
	return r.modify("NotFollowedBy", func(rule *entry[K]) { rule.NotFollow = append(rule.NotFollow, class) })
}

// Commit puts all later rules out wherever the last rule matches, however far they
// would match. Earlier rules still compete with it by length, and so do the words of
// one Keywords call with each other.
//
//	Skip(`--\[=*\[`).Commit().Do(longComment).
//	Skip(`--.*`)
func (r *Rules[K]) Commit() *Rules[K] {
	return r.modify("Commit", func(rule *entry[K]) { rule.Commit = true })
}

// Then makes the last rule's own pattern an opener, which must be closed:
//
//	Literal(Comment, "/*").Then(`(?s:.)*?\*/`)
//
// The opener competes by its own length, and commits as by [Rules.Commit]. Once it has
// won, the token goes on with the longest or the lazy match of pattern. If there is none,
// no other rule is tried: it is a [ScanError] with Pos at the opener, and Stuck where
// pattern could not go on. The cause is [ErrUnclosed] at the end of input, and
// [ErrUnmatched] elsewhere.
//
// Under [RecoverAll] the text up to Stuck is the token. The rule's switch applies, and its
// action is not called. Such a token need not match the pattern, so it may lack its groups.
//
// Any alternative of pattern may end with \z. Then cannot go with FollowedBy,
// NotFollowedBy or $.
func (r *Rules[K]) Then(pattern string) *Rules[K] {
	return r.modify("Then", func(rule *entry[K]) { rule.Then = append(rule.Then, pattern) })
}

// OrFail gives the last rule, which has Then, its own message for when that cannot match:
//
//	Literal(String, `"`).Then(`[^"\n]*"`).OrFail(errUnterminated) // 1:3: unterminated string
//
// [errors.Is] finds err in the error, beside [ErrUnclosed] or [ErrUnmatched].
func (r *Rules[K]) OrFail(err error) *Rules[K] {
	return r.modify("OrFail", func(rule *entry[K]) { rule.OrFail = append(rule.OrFail, err) })
}

// Do makes the last rule call action for each match, after its Begin, Push or
// Pop. Actions run once each, in the order of the input, and only when Next or
// Peek gets to their token.
//
// Scans that run at the same time share the function, so it should keep what it
// needs to remember in [Data]. It must not advance the Scanner or
// switch its state, other than through the Action.
func (r *Rules[K]) Do(action func(*Action[K])) *Rules[K] {
	if action == nil {
		r.list().Fault("Do", "the action is nil")
		return r
	}
	return r.modify("Do", func(rule *entry[K]) { rule.Actions = append(rule.Actions, action) })
}

// Data returns the scan's own value of type T, for its actions to share. That is
// the one given to [WithData], or else one that starts as zero.
func Data[T any, K Kind](a *Action[K]) *T { return scan.Data[T](a) }
