package oracle

import (
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"strings"
)

// A Generator makes random rules, and inputs that they are likely to match.
type Generator struct {
	*rand.Rand

	// Plain leaves out anchors, trailing context and lazy quantifiers.
	Plain bool

	// Walled keeps # out of every pattern and puts it often in the input. No
	// match then looks far, and the oracle is quick on long inputs.
	Walled bool

	// Modifiers gives some rules Commit, NotFollow or Then.
	Modifiers bool
}

// NewGenerator returns a generator with the given seed.
func NewGenerator(seed uint64) *Generator { return &Generator{Rand: rand.New(rand.NewPCG(seed, 0))} }

func (g *Generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

// Pattern returns a pattern whose operators nest at most depth deep.
func (g *Generator) Pattern(depth int) string {
	switch n := g.IntN(10); {
	case depth > 0 && n < 4:
		return g.Pattern(depth-1) + g.Pattern(depth-1)
	case depth > 0 && n < 5:
		return "(" + g.Pattern(depth-1) + "|" + g.pick(g.Pattern(depth-1), g.Pattern(depth-1), g.Pattern(depth-1), "") + ")"
	case depth > 0 && n < 8:
		quantifier := g.pick("*", "+", "+", "?", "{2}", "{1,3}", "{0,2}", "{2,}")
		if !g.Plain && g.IntN(6) == 0 {
			quantifier += "?"
		}
		return "(?:" + g.Pattern(depth-1) + ")" + quantifier
	case n < 2 && g.Walled:
		return g.pick(`[^\n#]`, `[^#]`, `[^a#]`, `[^bé#]`)
	case n < 2:
		return g.pick(`.`, `(?s:.)`, `[^a]`, `[^bé]`, `\PL`)
	}
	return g.pick("a", "a", "a", "b", "b", "c", "[ab]", "[ab]", "[a-c]", "k", " ", `\n`, `\r`, `\s`, "é", "€", "😀", `[é-😀]`,
		`\p{Greek}`, `\x{FFFD}`, `(?i:A)`, `\x00`)
}

// Rules returns rules for the given number of start states.
func (g *Generator) Rules(states int) []Rule {
	rules := make([]Rule, 1+g.IntN(6))
	for i := range rules {
		r := Rule{Head: g.Pattern(1 + g.IntN(3)), Fold: g.IntN(8) == 0, Skip: g.IntN(5) == 0, In: []int{g.IntN(states)}}
		if other := g.IntN(states); other != r.In[0] {
			r.In = append(r.In, other)
		}
		if states > 1 && g.IntN(3) == 0 {
			r.Begin = 1 + g.IntN(states)
		}
		if !g.Plain && g.IntN(2) == 0 {
			r.Start, r.Follow, r.End = g.pick("", "", "", "^", "^", `\A`), g.pick("", g.Pattern(2)), g.pick("", "", "", "$", "$", `\z`)
		}
		if g.Modifiers {
			g.modify(&r)
		}
		// Package regexp cannot be told that CRLF is one line break, nor that a head
		// must not be empty.
		if r.Lazy = IsLazy(r.Head + r.Follow); r.Lazy && r.End == "$" {
			r.End = `\z`
		}
		if r.Lazy && r.Follow+r.End+r.NotFollow != "" && regexp.MustCompile(`\A(?:`+r.Head+`)\z`).MatchString("") {
			r.Head = "a" + r.Head
		}
		rules[i] = r
	}
	if last := rules[len(rules)-1]; g.Modifiers && !g.Walled && last.NotFollow != "" && g.IntN(2) == 0 {
		// As a name does for a keyword, this takes over wherever the lookahead fails.
		rules = append(rules, Rule{Head: "(?:" + last.Head + ")[" + last.NotFollow + "]", Lazy: last.Lazy, Fold: last.Fold, In: last.In})
	}
	return rules
}

func (g *Generator) modify(r *Rule) {
	r.Commit = g.IntN(4) == 0
	switch g.IntN(4) {
	case 0:
		r.Follow, r.End = "", ""
		r.NotFollow = g.pick("a", "b", "ab", `\w`, `\s`, `\r`, "k", "é", `\pL`, `\PL`, `b\x{FFFD}`, `\x00-\x{10FFFF}`)
	case 1:
		r.Follow, r.End = "", ""
		r.Head = g.Pattern(g.IntN(3))
		r.Then = g.Pattern(g.IntN(3)) + g.pick("", "", "b", `(c|\z)`)
		if g.IntN(3) == 0 {
			r.Then = g.pick(`[^#]*?`, `[^#b]*`, `[^#\n]*?`) + r.Then
		}
	}
}

// Input returns a text of about n bytes.
func (g *Generator) Input(n int) string {
	var text strings.Builder
	odd := 2 + g.IntN(30) // about one character in this many is unusual
	for text.Len() < n {
		switch {
		case g.Walled && g.IntN(16) == 0:
			text.WriteByte('#')
		case g.IntN(odd) == 0:
			text.WriteString(g.pick("é", "€", "😀", "λ", "\u212a", "K", "A", "\ufffd", "\r", "\r\n", "\x00",
				"\xff", "\xe9", "\xe2\x82", "\x80", "\xf0\x9f\x98", "\xed\xa0\x80", "\xc0\x80"))
		default:
			text.WriteString(g.pick("a", "a", "a", "b", "b", "c", " ", "\n", "aa", "ab"))
		}
	}
	return text.String()
}

// Reader returns a reader of text whose reads have random sizes up to longest.
func (g *Generator) Reader(text string, longest int) io.Reader {
	return &shortReader{rand.New(rand.NewPCG(g.Uint64(), 0)), text, longest}
}

type shortReader struct {
	*rand.Rand
	text    string
	longest int
}

func (r *shortReader) Read(p []byte) (int, error) {
	n := copy(p, r.text[:min(r.IntN(r.longest+1), len(r.text))])
	if r.text = r.text[n:]; r.text == "" && r.IntN(2) == 0 {
		return n, io.EOF
	}
	return n, nil
}

// String returns the rule as it might be written.
func (r Rule) String() string {
	return fmt.Sprintf("{%s`%s` / `%s` %s lazy=%v fold=%v skip=%v in=%v begin=%d commit=%v not=`%s` then=`%s`}",
		r.Start, r.Head, r.Follow, r.End, r.Lazy, r.Fold, r.Skip, r.In, r.Begin-1, r.Commit, r.NotFollow, r.Then)
}
