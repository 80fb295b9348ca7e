package main

import (
	"slices"
	"testing"

	"github.com/lexer/lexer/internal/workload"
)

// BenchmarkOurs runs our side alone, for go test -cpuprofile.
func BenchmarkOurs(b *testing.B) {
	run := func(name string, l language, input func() string) {
		b.Run(name, func(b *testing.B) {
			for i, c := range l.ours(input(), scanString, scanReader, withPos, plainLoop) {
				b.Run([]string{"string", "reader", "pos", "plain"}[i], func(b *testing.B) {
					b.SetBytes(int64(c.bytes))
					c.run(b.N)
				})
			}
		})
	}
	run("go", flat(workload.Go()), func() string {
		text, err := workload.GoText()
		check(err)
		return text
	})
	for _, name := range []string{"twitter_status", "citm_catalog", "golang_source"} {
		run(name, flat(workload.JSON()), func() string { return readJSON(name) })
	}
	for _, t := range []trial{csv(), serverLog(), switchByRules(), switchByParser(), backingUp(), quotes(), fixedWidth(), longStrings()} {
		run(t.name, t.language, t.input)
	}
}

// BenchmarkUses runs each contestant of the sections whole and features alone.
func BenchmarkUses(b *testing.B) {
	for _, contest := range slices.Concat(wholeContests(), featureContests()) {
		for _, c := range contest.contestants {
			b.Run(contest.title+"/"+c.name, func(b *testing.B) {
				b.SetBytes(int64(c.bytes))
				c.run(1)
				b.ResetTimer()
				c.run(b.N)
			})
		}
	}
}
