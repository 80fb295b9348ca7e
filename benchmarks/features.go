package main

import (
	"maps"
	"os/exec"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/workload"
)

// featureContests race rules with one feature each against the same rules without it,
// file by file.
func featureContests() []contest { return []contest{goFeatures(), python()} }

type intRules = lexer.Rules[int]

// changing returns the rules for Go. In place of each of the named ones, it lets
// change add what it likes.
func changing(change func(r *intRules, kind int, pattern string), names ...string) *intRules {
	rules := lexer.NewRules[int]()
	for kind, r := range workload.Go() {
		switch {
		case slices.Contains(names, r.Name):
			change(rules, kind, r.Pattern)
		case r.Skip:
			rules.Skip(r.Pattern)
		default:
			rules.Token(kind, r.Pattern)
		}
	}
	return rules
}

// withThen returns the rules for Go, with an opener for each token that must be closed.
func withThen() *intRules {
	parts := map[string][2]string{
		"block_comment": {"/*", `(?s:.)*?\*/`}, "string": {`"`, `([^"\\\n]|\\.)*"`},
		"raw_string": {"`", "[^`]*`"}, "char": {"'", `([^'\\\n]|\\.)+'`},
	}
	return changing(func(r *intRules, kind int, _ string) {
		part := parts[workload.Go()[kind].Name]
		r.Literal(kind, part[0]).Then(part[1])
	}, slices.Collect(maps.Keys(parts))...)
}

func acting(action func(*lexer.Action[int])) *intRules {
	return changing(func(r *intRules, kind int, pattern string) { r.Token(kind, pattern).Do(action) }, "ident")
}

// extra is the kind of no rule.
const extra = 1000

// use makes a contestant that scans each file by the rules, and consumes the tokens.
func (c *corpus) use(name string, rules *intRules, consume func(*lexer.Scanner[int]) uint64, options ...lexer.ScanOption) contestant {
	lex := lexer.MustCompile(rules)
	return each(name, *c, c.texts, func(text string) uint64 { return consume(lex.ScanString(text, options...)) })
}

// actionContests are like featureContests, for an action on each identifier.
func actionContests() []contest {
	c := newCorpus(workload.GoFiles())
	looking := func(a *lexer.Action[int]) {
		if a.Text() == "iota" {
			a.SetKind(extra)
		}
	}
	givingBack := func(a *lexer.Action[int]) {
		keep := len(a.Text())
		if _, last := utf8.DecodeLastRuneInString(a.Text()); last < keep {
			keep -= last
		}
		a.Less(keep)
	}
	return []contest{{"Go", []contestant{
		c.use("flat rules", workload.Rules(workload.Go()), sum),
		c.use("an action on each identifier", acting(looking), sum),
		c.use("the same, with `Peek(1)` at every token", acting(looking), sumPeeking),
		c.use("`SetKind` on each", acting(func(a *lexer.Action[int]) { a.SetKind(extra) }), sum),
		c.use("`SetText` on each", acting(func(a *lexer.Action[int]) { a.SetText("name") }), sum),
		c.use("`Less` on each, keeping all", acting(func(a *lexer.Action[int]) { a.Less(len(a.Text())) }), sum),
		c.use("`Less` on each, giving a character back", acting(givingBack), sum),
		c.use("`Emit` on each", acting(func(a *lexer.Action[int]) { a.Emit(extra) }), sum),
		c.use("`Begin` of one of two states on each", acting(func(a *lexer.Action[int]) {
			a.Begin([...]string{lexer.Initial, "other"}[len(a.Text())%2])
		}).In("other").Include(lexer.Initial), sum),
	}}}
}

func goFeatures() contest {
	list, c := workload.Go(), newCorpus(workload.GoFiles())
	plain := func() *intRules { return workload.Rules(list) }
	use := c.use
	before := func(name string, add func(r *intRules, pattern string)) *intRules {
		return changing(func(r *intRules, kind int, pattern string) {
			add(r, pattern)
			r.Token(kind, pattern)
		}, name)
	}
	leaveOut := func(*intRules, int, string) {}
	kotlin := goSemicolons()
	kotlin.Unless, kotlin.Open, kotlin.Close = workload.Kinds(list, "."), workload.Kinds(list, "(", "["), workload.Kinds(list, ")", "]")
	kotlin.BlockOpen, kotlin.BlockClose = workload.Kinds(list, "{"), workload.Kinds(list, "}")
	open := workload.Kinds(list, "(")[0]

	return contest{"Go", []contestant{
		use("flat rules", plain(), sum),
		stringKinds(c),
		use("`Peek(1)` at every token", plain(), sumPeeking),
		use("`Mark` at every token, and a short `Rewind` at each `(`", plain(), func(s *lexer.Scanner[int]) uint64 { return sumRewinding(s, open) }),
		use("`Semicolons`", withSemicolons(plain()), sum),
		use("the same, with `Unless` and brackets", plain().Semicolons(kotlin), sum),
		use("`Hidden` comments", changing(func(r *intRules, kind int, pattern string) { r.Token(kind, pattern).Hidden() }, "comment", "block_comment"), sum),
		use("`Then` on comments and strings", withThen(), sum),
		use("identifiers `NotFollowedBy` a quote", changing(func(r *intRules, kind int, pattern string) {
			r.Token(kind, pattern).NotFollowedBy(`[\w"]`).Token(extra, pattern)
		}, "ident"), sum),
		use("`^` on identifiers", before("ident", func(r *intRules, pattern string) { r.Token(extra, `^`+pattern) }), sum),
		use("`$` on identifiers", before("ident", func(r *intRules, pattern string) { r.Token(extra, pattern+`$`) }), sum),
		use("identifiers `FollowedBy` `\\(`", before("ident", func(r *intRules, pattern string) { r.Token(extra, pattern).FollowedBy(`\(`) }), sum),
		use("identifiers `FollowedBy` ` *\\(`", before("ident", func(r *intRules, pattern string) { r.Token(extra, pattern).FollowedBy(` *\(`) }), sum),
		use("`Push` and `Pop` at each bracket", changing(func(r *intRules, kind int, pattern string) {
			r.Token(kind, pattern)
			if strings.ContainsAny(pattern, "([{") {
				r.Push("inner")
			} else {
				r.Pop()
			}
		}, "(", ")", "[", "]", "{", "}").In("inner").Include(lexer.Initial), sum),
		use("each `,` as `Unmatched`", changing(leaveOut, ",").Unmatched(extra), sum),
		use("`RecoverAll`, with no fault", plain(), sum, lexer.RecoverAll(func(*lexer.ScanError) {})),
		use("`Recover` from each `,`", changing(leaveOut, ","), sum, lexer.Recover(func(*lexer.ScanError) {})),
	}}
}

func stringKinds(c corpus) contestant {
	rules := lexer.NewRules[string]()
	for _, r := range workload.Go() {
		if r.Skip {
			rules.Skip(r.Pattern)
		} else {
			rules.Token(r.Name, r.Pattern)
		}
	}
	lex := lexer.MustCompile(rules)
	return each("string kinds", c, c.texts, func(text string) (total uint64) {
		s := lex.ScanString(text)
		for s.Next() {
			t := s.Token()
			total += uint64(len(t.Kind)*len(t.Text)) + uint64(t.Text[0])
		}
		check(s.Err())
		return total
	})
}

func sumPeeking(s *lexer.Scanner[int]) (total uint64) {
	for s.Next() {
		t := s.Token()
		next, _ := s.Peek(1)
		total += uint64((t.Kind+1)*len(t.Text)+next.Kind) + uint64(t.Text[0])
	}
	check(s.Err())
	return total
}

// sumRewinding marks each token, and after one of the given kind goes three further
// and back.
func sumRewinding(s *lexer.Scanner[int], kind int) (total uint64) {
	for s.Next() {
		t, m := s.Token(), s.Mark()
		total += uint64((t.Kind+1)*len(t.Text)) + uint64(t.Text[0])
		if t.Kind == kind {
			for range 3 {
				s.Next()
			}
			s.Rewind(m)
		}
	}
	check(s.Err())
	return total
}

// python scans Python's own library, without its tests and installed packages.
func python() contest {
	dir, err := exec.Command("python3", "-c", "import sysconfig; print(sysconfig.get_path('stdlib'), end='')").Output()
	check(err)
	c := newCorpus(workload.Files(".py", []string{"test", "tests", "site-packages"}, string(dir)))
	list := workload.Python()
	use := func(name string, rules *intRules) contestant {
		lex := lexer.MustCompile(rules)
		return each(name, c, c.texts, func(text string) uint64 { return sumLengths(lex.ScanString(text)) })
	}
	return contest{"Python", []contestant{
		use("flat rules", workload.Rules(list)),
		use("`Indentation`", workload.Rules(list).Indentation(lexer.Indentation[int]{
			Newline: workload.Kinds(list, "newline")[0], Indent: len(list), Dedent: len(list) + 1,
			Open: workload.Kinds(list, "open"), Close: workload.Kinds(list, "close"), Comments: workload.Kinds(list, "comment"),
		})),
	}}
}

// sumLengths is sum without the first bytes, which a Dedent does not have.
func sumLengths(s *lexer.Scanner[int]) (total uint64) {
	for s.Next() {
		t := s.Token()
		total += uint64((t.Kind + 1) * len(t.Text))
	}
	check(s.Err())
	return total
}
