package scan_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
)

// A mixture is rules with many features at once, a damaged input, and a parser.
type mixture struct {
	seed    uint64
	lex     *lexer.Lexer[string]
	input   string
	recipe  []string // the rules, in words
	acts    bool     // some rule has an action
	laidOut bool
	runs    int // of actions

	recovery   int // 0 for none, 1 for Recover, and otherwise RecoverAll
	keepBOM    bool
	strict     bool
	switchOdds uint64 // the parser switches state after one token in switchOdds, if not 0
}

var mixedStates = []string{lexer.Initial, "one", "two"}

// mixedPatterns are rules whose kind is their name.
var mixedPatterns = [][2]string{
	{"blank", `[ \t]+`}, {"nl", `\r?\n`}, {"join", `\\\n`}, {"comment", `/\*(?s:.)*?\*/`}, {"line", `#.*`},
	{"word", `(?P<head>[a-c])[a-c]*`}, {"int", `\d+(\.\d+)?`}, {"string", `"[^"\n]*"`}, {"op", `[/*]`}, {"dot", `\.`},
	{"(", `\(`}, {")", `\)`}, {"{", `\{`}, {"}", `\}`}, {"<", `<`}, {">", `>+`},
}

// mixedParts are some of those again, as an opener and the pattern of a Then.
var mixedParts = map[string][2]string{"comment": {`/\*`, `(?s:.)*?\*/`}, "string": {`"`, `[^"\n]*"`}, "join": {`\\`, `\n`}, "<": {`<`, `[a-c]*>`}}

var mixedPieces = []string{
	"a", "bc", " ", "\n", "1", "\n ", "\n  ", "(", ")", "<", ">", "?", ".", "\n\t", "\r\n", "{", "}", "2.", "\\\n", "#",
	`"`, `"a"`, "/*", "*/", ">>", "??", "\xff", "\xe9\xff", "é", "\ufeff",
}

var errMixed = errors.New("mixed")

// mixedCalls are what an action may do. Each depends on nothing but the match.
var mixedCalls = []struct {
	name string
	call func(*action)
}{
	{"nothing", func(*action) {}},
	{"Skip", (*action).Skip},
	{"More", (*action).More},
	{"Pop", (*action).Pop},
	{"Push", func(a *action) { a.Push("one") }},
	{"Begin two", func(a *action) { a.Begin("two") }},
	{"Begin by length", func(a *action) { a.Begin(mixedStates[len(a.Text())%2]) }},
	{"SetKind word", func(a *action) { a.SetKind("word") }},
	{"SetKind by length", func(a *action) { a.SetKind([]string{"dot", "join", "nl", "comment"}[len(a.Text())%4]) }},
	{"Emit nl", func(a *action) { a.Emit("nl") }},
	{"Emit word", func(a *action) { a.Emit("word") }},
	{"Less(1)", func(a *action) {
		_, size := utf8.DecodeRuneInString(a.Text())
		a.Less(size)
	}},
	{"Less(0) and Pop", func(a *action) {
		if a.State() == "one" {
			a.Less(0)
			a.Pop()
			a.Begin("two")
		}
	}},
	{"ReadLine", func(a *action) { a.ReadLine() }},
	{"ReadThrough", func(a *action) { a.ReadThrough(">") }},
	{"ReadBytes", func(a *action) { a.ReadBytes(len(a.Text()) % 4) }},
	{"ReportAt", func(a *action) { a.ReportAt(len(a.Text())/3, len(a.Text())/2, errMixed) }},
	{"Report a group", func(a *action) {
		if head, ok := a.Group("head"); ok {
			a.Report(head.Errorf("in a group"))
		}
	}},
	{"Fail", func(a *action) { a.Fail(errMixed) }},
	{"Fail if long", func(a *action) {
		if len(a.Text()) > 1 {
			a.Fail(errMixed)
		}
	}},
	{"SetText", func(a *action) { a.SetText("<" + a.Text() + ">") }},
	{"Report", func(a *action) { a.Report(errMixed) }},
	{"Report for each byte", func(a *action) {
		for range len(a.Text()) {
			a.Report(errMixed)
		}
	}},
	{"SetKind to the text", func(a *action) { a.SetKind(a.Text()) }},
	{"Emit the text as a kind", func(a *action) { a.Emit(a.Text()) }},
}

var firstMixture = flag.Uint64("mixture", 0, "the seed of the first mixture")

// eachMixture calls check with some mixtures, of which a full run draws count. Check reports whether the mixture suited it, which the given share must.
func eachMixture(t *testing.T, count int, share float64, check func(m *mixture) bool) {
	t.Helper()
	count = effort.Cases(count)
	checked := 0
	for i := range uint64(count) {
		if m := newMixture(*firstMixture + i); m.lex.Err() == nil && check(m) {
			checked++
		}
	}
	assert.GreaterOrEqual(t, checked, int(share*float64(count)), "mixtures that were checked")
}

func newMixture(seed uint64) *mixture {
	r := rand.New(rand.NewPCG(seed, 17))
	m := &mixture{seed: seed, recovery: r.IntN(6), strict: r.IntN(2) == 0, keepBOM: r.IntN(4) == 0}
	if r.IntN(4) == 0 {
		m.switchOdds = 2 + r.Uint64N(10)
	}
	rules, odds := newRules().In(mixedStates...), 2+r.IntN(12)
	for _, rule := range mixedPatterns {
		m.addRule(r, rules, rule[0], rule[1], odds)
	}
	if r.IntN(2) == 0 {
		rules.In(mixedStates[:1+r.IntN(3)]...).EOF("eof")
		m.recipe = append(m.recipe, "\neof")
		m.modify(r, rules, 3)
	}
	if r.IntN(3) == 0 {
		m.addOtherwise(r, rules)
	}
	m.addLayout(r, rules)
	m.lex = lexer.Compile(rules)

	var input strings.Builder
	for size, common := 1<<r.IntN(7+seedsRarely(r)), 7+r.IntN(len(mixedPieces)-6); input.Len() < size; {
		input.WriteString(mixedPieces[r.IntN(common)])
	}
	m.input = input.String()
	return m
}

// seedsRarely returns 6 for one mixture in twenty, whose input may then fill blocks.
func seedsRarely(r *rand.Rand) int { return 6 * (r.IntN(20) / 19) }

func (m *mixture) addRule(r *rand.Rand, rules *rules, kind, pattern string, odds int) {
	states := mixedStates
	if r.IntN(8) == 0 && kind != "nl" {
		states = states[r.IntN(2):][:2]
	}
	rules.In(states...)
	m.recipe = append(m.recipe, fmt.Sprint("\n", kind, states))
	parts, parted := mixedParts[kind]
	if parted = parted && r.IntN(3) == 0; parted {
		pattern = parts[0]
	}
	switch silent := kind == "blank" || kind == "comment" || kind == "line" || kind == "join"; {
	case kind == "nl":
		rules.Token(kind, pattern)
	case r.IntN(3*odds) == 0:
		rules.Fail(errMixed, pattern)
		m.recipe = append(m.recipe, "Fail")
		return
	case silent && r.IntN(3) == 0 || kind == "blank" && r.IntN(2) == 0:
		rules.Skip(pattern)
		m.recipe = append(m.recipe, "Skip")
	case silent && r.IntN(2) == 0 || r.IntN(3*odds) == 0:
		rules.Token(kind, pattern).Hidden()
		m.recipe = append(m.recipe, "Hidden")
	default:
		rules.Token(kind, pattern)
	}
	switch {
	case parted:
		rules.Then(parts[1])
		m.recipe = append(m.recipe, "Then")
		if r.IntN(2) == 0 {
			rules.OrFail(errUnterminated)
		}
	case r.IntN(4*odds) == 0:
		rules.Commit()
		m.recipe = append(m.recipe, "Commit")
	case r.IntN(4*odds) == 0 && kind != "nl":
		rules.NotFollowedBy(`[a.é]`)
		m.recipe = append(m.recipe, "NotFollowedBy")
	}
	m.modify(r, rules, odds)
	if kind == "string" && r.IntN(2) == 0 {
		rules.Fail(errUnterminated, `"[^"\n]*`)
	}
}

func (m *mixture) addOtherwise(r *rand.Rand, rules *rules) {
	states := mixedStates[r.IntN(3):]
	rules.In(states...).Otherwise("text")
	m.recipe = append(m.recipe, fmt.Sprint("\nOtherwise", states))
	if r.IntN(5) == 0 {
		rules.Hidden()
		m.recipe = append(m.recipe, "Hidden")
	}
	m.modify(r, rules, 2)
}

// modify may give the last rule a switch and an action.
func (m *mixture) modify(r *rand.Rand, rules *rules, odds int) {
	state := mixedStates[r.IntN(3)]
	switch r.IntN(5 * odds) {
	case 0:
		rules.Begin(state)
		m.recipe = append(m.recipe, "Begin "+state)
	case 1:
		rules.Push(state)
		m.recipe = append(m.recipe, "Push "+state)
	case 2:
		rules.Pop()
		m.recipe = append(m.recipe, "Pop")
	}
	if r.IntN(odds) > 0 {
		return
	}
	m.acts = true
	rules.Do(func(*action) { m.runs++ })
	for range 1 + r.IntN(3) {
		c := mixedCalls[r.IntN(len(mixedCalls))]
		rules.Do(c.call)
		m.recipe = append(m.recipe, "Do "+c.name)
	}
}

func (m *mixture) addLayout(r *rand.Rand, rules *rules) {
	some := func(kinds ...string) []string { return kinds[:r.IntN(len(kinds)+1)] }
	style := r.IntN(3)
	m.laidOut = style < 2
	switch style {
	case 0:
		l := lexer.Semicolons[string]{
			Kind: ";", After: []string{"word", "int", ")", "string"}, Comments: []string{"nl", "comment", "line", "blank"},
			Unless: some("dot"), Continuations: some("join"),
		}
		if r.IntN(2) == 0 {
			l.Open, l.Close, l.BlockOpen, l.BlockClose = []string{"("}, []string{")"}, []string{"{"}, []string{"}"}
		}
		rules.Semicolons(l)
		m.recipe = append(m.recipe, fmt.Sprintf("\n%+v", l))
	case 1:
		l := lexer.Indentation[string]{Newline: "nl", Indent: "in", Dedent: "out", Open: some("("), Close: []string{")"}, Comments: some("line", "blank")}
		if r.IntN(2) == 0 {
			l.Blank = new("empty")
		}
		rules.Indentation(l)
		m.recipe = append(m.recipe, fmt.Sprintf("\n%+v", l))
	}
}

func (m *mixture) String() string {
	return fmt.Sprintf("mixture %d:%s\non %.300q, recovery %d, strict %v, KeepBOM %v, switchOdds %d", m.seed, strings.Join(m.recipe, " "), m.input, m.recovery, m.strict, m.keepBOM, m.switchOdds)
}

// has reports whether the rules have a feature whose name starts so.
func (m *mixture) has(feature string) bool {
	return slices.ContainsFunc(m.recipe, func(s string) bool { return strings.HasPrefix(s, feature) })
}

// options returns the options of a scan that lists its faults.
func (m *mixture) options(faults *[]string) []lexer.ScanOption {
	return m.reporting(func(e *lexer.ScanError) { *faults = append(*faults, describeFault(e)) })
}

// reporting returns the options of a scan that calls report for each fault that it recovers from.
func (m *mixture) reporting(report func(*lexer.ScanError)) (options []lexer.ScanOption) {
	if m.strict {
		options = append(options, lexer.StrictUTF8())
	}
	if m.keepBOM {
		options = append(options, lexer.KeepBOM())
	}
	switch m.recovery {
	case 0:
		return options
	case 1:
		return append(options, lexer.Recover(report))
	}
	return append(options, lexer.RecoverAll(report))
}

// parse is what the parser does after its n'th token.
func (m *mixture) parse(s *scanner, n int) {
	if m.switchOdds == 0 {
		return
	}
	switch draw := rand.NewPCG(uint64(n), m.switchOdds).Uint64() % (4 * m.switchOdds); {
	case draw < 2:
		s.Begin(mixedStates[draw])
	case draw == 2:
		s.Push("two")
	case draw == 3 && s.State() == "two" && m.recovery > 1:
		s.Push("one")
		s.Pop()
	}
}

func describeFault(err error) string {
	e, ok := errors.AsType[*lexer.ScanError](err)
	if !ok {
		return fmt.Sprint(err)
	}
	end := e.End.String()
	if strings.HasSuffix(e.Text, "\r") { // its line depends on whether a reader has given the next byte
		end = fmt.Sprint(e.End.Offset)
	}
	return fmt.Sprintf("%v|%s|%v %v %q %v", e, e.Message(), end, e.Stuck, e.Text, errors.Is(e, lexer.ErrIncomplete))
}

func describeTokens(tokens ...lexer.Token[string]) string {
	var out strings.Builder
	for _, t := range tokens {
		fmt.Fprintf(&out, "%v@%d,%v-%d ", t, t.Pos().Offset, t.Pos(), t.End().Offset)
	}
	return out.String()
}

// An observation is what a scanner shows after a call of Next.
type observation struct {
	token, hidden string
	rest          string // the state, the group and the error
	faults        int    // that have been reported
}

func observe(s *scanner) observation {
	group, _ := s.Group("head")
	return observation{token: describeTokens(s.Token()), hidden: describeTokens(s.Hidden()...), rest: s.State() + " " + describeTokens(group)}
}

// plainScan returns the observations of a plain loop, from before the first token to after the last.
func (m *mixture) plainScan(options ...lexer.ScanOption) (observations []observation, faults []string, end string) {
	s := m.lex.ScanString(m.input, append(m.options(&faults), options...)...)
	observations = append(observations, observe(s))
	for more := true; more; {
		if more = s.Next(); more {
			m.parse(s, len(observations))
		}
		observations = append(observations, observe(s))
		observations[len(observations)-1].faults = len(faults)
	}
	return observations, faults, describeFault(s.Err())
}
