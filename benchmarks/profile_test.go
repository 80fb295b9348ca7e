package main

import (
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

// Each of these runs the contestants of the section of its name, one at a time.

func BenchmarkWhole(b *testing.B)     { profile(b, wholeContests()) }
func BenchmarkSQL(b *testing.B)       { profile(b, sqlContests()) }
func BenchmarkGraphQL(b *testing.B)   { profile(b, graphQLContests()) }
func BenchmarkMatch(b *testing.B)     { profile(b, matchContests()) }
func BenchmarkOtherwise(b *testing.B) { profile(b, otherwiseContests()) }
func BenchmarkLua(b *testing.B)       { profile(b, luaContests()) }
func BenchmarkFeatures(b *testing.B)  { profile(b, featureContests()) }
func BenchmarkActions(b *testing.B)   { profile(b, actionContests()) }

func BenchmarkSizes(b *testing.B) {
	contests, _ := sizeContests()
	profile(b, contests)
}

// profile makes a sub-benchmark of each contestant. An operation is a pass over all
// its inputs.
func profile(b *testing.B, contests []contest) {
	for _, contest := range contests {
		for _, c := range contest.contestants {
			b.Run(contest.title+"/"+c.name, func(b *testing.B) {
				b.SetBytes(int64(c.bytes))
				b.ReportAllocs()
				c.run(1)
				b.ResetTimer()
				c.run(b.N)
			})
		}
	}
}

// BenchmarkStartUp runs each job of the section compile alone.
func BenchmarkStartUp(b *testing.B) {
	for _, job := range startUpJobs() {
		b.Run(job.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				job.run()
			}
		})
	}
}
