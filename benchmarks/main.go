// Command benchmarks measures the lexer beside its peers, on one core, and
// prints the results as Markdown. It needs flex, re2c, re2go, cc and Python.
//
//	go run . [-run regexp] [-rounds n] [-chart file.svg]
//
// docs/performance.md describes the method.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime"

	"github.com/lexer/lexer/internal/cpu"
)

var (
	rounds = flag.Int("rounds", 21, "timed samples of each contestant")
	best   = flag.Bool("best", false, "report each contestant's fastest sample, to estimate an idle core on a busy machine")
)

func main() {
	only := flag.String("run", "", "run only the sections that match this `regexp`")
	chart := flag.String("chart", "", "draw the results of the section sizes in this SVG `file`")
	flag.Parse()
	log.SetFlags(0)
	selected, err := regexp.Compile(*only)
	check(err)
	if *rounds < 1 {
		log.Fatal("-rounds must be at least 1")
	}
	if *chart != "" && !selected.MatchString("sizes") {
		log.Fatal("-chart draws the section sizes, which -run leaves out")
	}
	runtime.GOMAXPROCS(1) // the garbage collector shares our core

	dir, err := os.MkdirTemp("", "lexer-benchmarks")
	check(err)
	defer os.RemoveAll(dir)
	b := &bench{dir: dir}

	fmt.Printf("%s %s/%s, AVX2 kernels: %v, AVX-512 kernels: %v\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, cpu.AVX2, cpu.AVX512)
	for _, section := range []struct {
		name string
		run  func()
	}{
		{"whole", racing(wholeContests)}, {"sizes", b.sizes},
		{"sql", racing(sqlContests)}, {"graphql", racing(graphQLContests)}, {"lua", racing(luaContests)},
		{"match", racing(matchContests)}, {"otherwise", racing(otherwiseContests)},
		{"features", racing(featureContests)}, {"actions", racing(actionContests)},
		{"headers", b.headers}, {"parse", wholeParse}, {"editing", editing}, {"direct", b.direct},
		{"go", b.goSource}, {"json", b.json}, {"languages", b.languages}, {"hard", b.hard},
		{"linear", b.linear}, {"small", small}, {"compile", startUp}, {"memory", memory},
	} {
		if selected.MatchString(section.name) {
			fmt.Printf("\n### %s\n\n", section.name)
			section.run()
		}
	}
	if *chart != "" {
		check(os.WriteFile(*chart, drawChart(b.points), 0o666))
	}
}

// A bench is one run of the command.
type bench struct {
	dir    string  // for generated scanners
	points []point // for the chart
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
