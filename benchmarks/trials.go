package main

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/lexer/lexer/internal/workload"
)

// A trial is a language, and a seeded source of text in it.
type trial struct {
	name string
	language
	piece func(r random) string
}

// input returns 4 MB of pieces: too many for a branch predictor to learn.
func (t trial) input() string {
	r := random{rand.New(rand.NewPCG(1, 2))}
	var text strings.Builder
	for text.Len() < 4e6 {
		text.WriteString(t.piece(r))
	}
	return text.String()
}

type random struct{ *rand.Rand }

func (r random) pick(choices ...string) string { return choices[r.IntN(len(choices))] }

func (r random) word(shortest, longest int) string {
	word := make([]byte, shortest+r.IntN(longest-shortest+1))
	for i := range word {
		word[i] = 'a' + byte(r.IntN(26))
	}
	return string(word)
}

func (r random) words(most int, separator string) string {
	words := make([]string, 1+r.IntN(most))
	for i := range words {
		words[i] = r.word(2, 9)
	}
	return strings.Join(words, separator)
}

func tokens(patterns ...string) (rules []rule) {
	for _, p := range patterns {
		rules = append(rules, rule{Rule: workload.Rule{Pattern: p}})
	}
	return rules
}

func skipping(pattern string, rules []rule) language {
	return language{rules: append(rules, rule{Rule: workload.Rule{Pattern: pattern, Skip: true}})}
}

func csv() trial {
	l := language{rules: tokens(`,`, `\r?\n`, `"([^"]|"")*"`, `-?[0-9]+(\.[0-9]+)?`, `[^,"\r\n]+`)}
	return trial{"CSV", l, func(r random) string {
		return fmt.Sprintf("%d,%s,%s@%s.com,20%02d-%02d-%02d,%.2f,%s,%s\r\n",
			r.IntN(1e6), r.words(2, " "), r.word(3, 10), r.word(4, 8), r.IntN(26), 1+r.IntN(12), 1+r.IntN(28), r.NormFloat64()*500,
			r.pick("", "yes", "no"), r.pick("", r.words(3, " "), `"`+r.words(4, ", ")+`"`, `"`+r.word(2, 9)+` ""`+r.word(2, 9)+`"""`))
	}}
}

// serverLog is Apache's combined format.
func serverLog() trial {
	l := skipping(` +`, tokens(`[0-9]+\.[0-9]+\.[0-9]+\.[0-9]+`, `[0-9]+`, `-`, `[a-z][a-z0-9_]*`, `\[[^\]\n]*\]`, `"([^"\\\n]|\\.)*"`, `\n`))
	return trial{"server log", l, func(r random) string {
		return fmt.Sprintf("%d.%d.%d.%d - %s [%02d/Mar/2024:%02d:%02d:%02d +0000] \"%s /%s HTTP/1.1\" %s %d \"%s\" \"%s\"\n",
			r.IntN(224), r.IntN(256), r.IntN(256), r.IntN(256), r.pick("-", "-", "-", r.word(3, 8)),
			1+r.IntN(28), r.IntN(24), r.IntN(60), r.IntN(60), r.pick("GET", "GET", "GET", "POST"), r.words(4, "/"),
			r.pick("200", "200", "304", "404"), r.IntN(1<<r.IntN(20)), r.pick("-", "https://example.com/"+r.words(3, "/")),
			r.pick("curl/8.5.0", "Go-http-client/2.0", "Mozilla/5.0 (X11; Linux x86_64; rv:124.0) Gecko/20100101 Firefox/124.0",
				"Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/123.0.0.0 Safari/537.36"))
	}}
}

// templates has strings with variables in them, in a state of their own.
func templates(name string, quotes ...rule) trial {
	inner := tokens(`[^"$]+`, `\$[a-z]+`)
	inner[0].state, inner[1].state = "inner", "inner"
	l := skipping(`[ \n]+`, append(append(quotes, inner...), tokens(`[a-z]+`, `[0-9]+`, `[=+;]`)...))
	return trial{name, l, func(r random) string {
		return fmt.Sprintf("%s%s\"%s%s\"%s", r.word(1, 8), r.pick(" = ", " "), r.words(2, " "), r.pick("", " $"+r.word(1, 6)), r.pick(";\n", " + ", " + 1;\n"))
	}}
}

func switchByRules() trial {
	quotes := tokens(`"`, `"`)
	quotes[0].push, quotes[1].state, quotes[1].pop = "inner", "inner", true
	return templates("switch by rules", quotes...)
}

func switchByParser() trial {
	quote := tokens(`"`)[0]
	quote.state = "INITIAL,inner"
	t := templates("switch by parser", quote)
	t.toggle = new(0)
	return t
}

// backingUp has ranges like 1..9 beside numbers like 1.9.
func backingUp() trial {
	l := skipping(` +`, tokens(`[0-9]+`, `[0-9]+\.[0-9]+`, `\.\.`, `[a-z]+`))
	return trial{"backing up", l, func(r random) string {
		return r.pick(fmt.Sprintf("%d..%d ", r.IntN(1000), r.IntN(1e5)), fmt.Sprintf("%d..%s ", r.IntN(100), r.word(1, 6)), fmt.Sprintf("%.2f ", r.Float64()))
	}}
}

// quotes looks the same inside a string and outside, so a lane that guesses
// wrong never finds out.
func quotes() trial {
	l := skipping(` +`, tokens(`"[^"]*"`, `[a-z]+`))
	return trial{"quotes", l, func(r random) string { return `"` + r.words(3, " ") + `" ` + r.words(3, " ") + " " }}
}

// fixedWidth gives a lane no sign at all of where tokens begin.
func fixedWidth() trial {
	return trial{"fixed width", language{rules: tokens(`[a-z]{13}`)}, func(r random) string { return r.word(13, 13) }}
}

// longStrings has strings of up to 128 KiB, which outlast a block or a chunk.
func longStrings() trial {
	return trial{"long strings", flat(workload.JSON()), func(r random) string {
		return fmt.Sprintf("{\"name\": %q, \"data\": %q}\n", r.word(2, 9), r.word(1, 1<<(8+r.IntN(10))))
	}}
}

// keywords has 10,000 of them, five to a kind, for flex takes only 8,191 rules.
func keywords() trial {
	r := random{rand.New(rand.NewPCG(3, 4))}
	var words, patterns []string
	for seen := map[string]bool{}; len(words) < 10_000; {
		if word := r.word(4, 10); !seen[word] {
			seen[word], words = true, append(words, word)
		}
	}
	for i := 0; i < len(words); i += 5 {
		patterns = append(patterns, strings.Join(words[i:i+5], "|"))
	}
	l := skipping(`[ \n]+`, tokens(append(patterns, `[a-z]+`)...))
	return trial{"10,000 keywords", l, func(r random) string { return r.pick(r.pick(words...), r.word(1, 10)) + " " }}
}
