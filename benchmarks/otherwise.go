package main

import (
	"fmt"

	"github.com/lexer/lexer"
)

// otherwiseContests races Otherwise against the same text in pieces that nothing joins: the
// most that it could reach.
func otherwiseContests() []contest {
	const text, opener, closer, word = 0, 1, 2, 3
	page := trial{piece: func(r random) string {
		body := r.pick(r.words(12, " "), r.words(3, " ")+" {{ "+r.word(2, 9)+" }} "+r.words(3, " "), "<b>"+r.word(2, 9)+"</b>")
		return fmt.Sprintf("  <div class=%q>\n    <p>%s</p>\n  </div>\n", r.word(3, 9), body)
	}}
	var c corpus
	c.add(page.input())

	race := func(title, open, close, piece string) contest {
		scanning := func(name string, rules *lexer.Rules[int]) contestant {
			lex := lexer.MustCompile(rules.In("code").Token(closer, close).Pop().Skip(`\s+`).Token(word, `\w+|"[^"]*"|[=/]`))
			return each(name, c, c.texts, func(text string) uint64 { return sum(lex.ScanString(text)) })
		}
		rules := lexer.NewRules[int]().Token(opener, open).Push("code")
		return contest{title, []contestant{
			scanning("pieces", rules.Clone().Commit().Token(text, piece)),
			scanning("Otherwise", rules.Clone().Otherwise(text)),
		}}
	}
	return []contest{
		race("HTML, text between tags", `<`, `>`, `(?s:.)[^<]*`),
		race("HTML, text between {{ and }}", `\{\{`, `\}\}`, `(?s:.)[^{]*`),
		race("the same, with trim markers", `\{\{|\s*\{\{-`, `\}\}`, `(?s:.)[^{\s]*`),
	}
}
