package main

import (
	"fmt"
	"io"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/heap"
	"github.com/lexer/lexer/internal/workload"
)

// nanoseconds converts the speed of a contestant that claims one byte a pass.
func nanoseconds(speed float64) float64 { return 1e3 / speed }

// linear times inputs that make a scanner back up over and over.
func (b *bench) linear() {
	header("ms", "ours, n", "ours, 10n", "ours, 100n", "flex, n", "flex, 10n")
	for _, c := range []struct {
		name, unit string
		patterns   []string
	}{
		{"`a*b` and `a` on `aaaa…`", "a", []string{`a*b`, `a`}},
		{"`x+y` and `.` on `xxxx…`", "x", []string{`x+y`, `.`}},
		{"unclosed `/*`", "/* ", []string{`/\*([^*]|\*+[^*/])*\*+/`, `.`}},
	} {
		const n = 3000
		l := language{rules: tokens(c.patterns...)}
		programs := b.build(l, flex)
		var ours, theirs []string
		for size := n; size <= 100*n; size *= 10 {
			input := strings.Repeat(c.unit, size/len(c.unit))
			if size > 10*n {
				programs = nil // flex would take minutes
			}
			result := race(append(l.ours(input, scanReader), start(programs, input)...)...)
			ours = append(ours, fmt.Sprintf("%.2f", float64(size)/1e3/result.of(scanReader)))
			if programs != nil {
				theirs = append(theirs, fmt.Sprintf("%.0f", float64(size)/1e3/result.of(flex)))
			}
		}
		row(append(append([]string{c.name}, ours...), theirs...)...)
	}
}

// allocations returns the number and the bytes of those in one call of f.
func allocations(f func() uint64) (count, bytes uint64) {
	const calls = 100
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for range calls {
		f()
	}
	runtime.ReadMemStats(&after)
	return (after.Mallocs - before.Mallocs) / calls, (after.TotalAlloc - before.TotalAlloc) / calls
}

func small() {
	const input = "if n := len(items); n > 10 { return fmt.Sprint(\"big\", n) };\n"
	lex, data, reader := flat(workload.Go()).compile(), []byte(input), new(strings.Reader)
	passes := map[string]func() uint64{
		scanString: func() uint64 { return sum(lex.ScanString(input)) },
		scanReader: func() uint64 { reader.Reset(input); return sum(lex.Scan(reader)) },
		goScanner:  func() uint64 { return scanGo(data) },
	}
	names := []string{scanString, scanReader, goScanner}
	var contestants []contestant
	for _, name := range names {
		contestants = append(contestants, inProcess(name, 1, name != goScanner, passes[name]))
	}
	result := race(contestants...)
	header(fmt.Sprintf("%d bytes of Go", len(input)), "ns", "allocations", "bytes")
	for _, name := range names {
		count, bytes := allocations(passes[name])
		row(name, fmt.Sprintf("%.0f", nanoseconds(result.of(name))), fmt.Sprint(count), fmt.Sprint(bytes))
	}
}

func compile() {
	list, text := workload.Go(), strings.Repeat(" ", 48<<10) // enough to have the table built
	names := []string{"regexp.MustCompile of each pattern", "Compile", "Compile, and the table for blocks"}
	result := race(
		inProcess(names[0], 1, false, func() (groups uint64) {
			for _, r := range list {
				groups += uint64(regexp.MustCompile(r.Pattern).NumSubexp())
			}
			return groups
		}),
		inProcess(names[1], 1, false, func() uint64 { return sum(lexer.MustCompile(workload.Rules(list)).ScanString("")) }),
		inProcess(names[2], 1, false, func() uint64 { return sum(lexer.MustCompile(workload.Rules(list)).ScanString(text)) }),
	)
	header("the Go rules", "ms", "÷ regexp")
	for _, name := range names {
		row(name, fmt.Sprintf("%.2f", nanoseconds(result.of(name))/1e6), fmt.Sprintf("%.1f×", result.ratio(names[0], name)))
	}
}

// memory streams 1 GB of Go source, and looks at the live heap as it goes.
func memory() {
	text, err := workload.GoText()
	check(err)
	var copies []io.Reader
	for range 1 + 1e9/len(text) {
		copies = append(copies, strings.NewReader(text))
	}
	heap.Live() // empties the pools
	base, peak, count := heap.Live(), int64(0), 0
	s := flat(workload.Go()).compile().Scan(io.MultiReader(copies...))
	allocs := testing.AllocsPerRun(1, func() { // runs twice; the second is counted
		for count = 0; count < 10e6 && s.Next(); count++ {
		}
	})
	for n := 0; s.Next(); n++ {
		if n%5e6 == 0 {
			peak = max(peak, heap.Live()-base)
		}
	}
	check(s.Err())
	collected := heap.Allocated(func() {
		_, err := flat(workload.Go()).compile().ScanString(text).Collect()
		check(err)
	})
	header("Go source", "")
	row("bytes that Collect allocates for each of input", fmt.Sprintf("%.1f", float64(collected)/float64(len(text))))
	row("streaming 1 GB: most live heap, the Lexer included", fmt.Sprintf("%.2f MiB", float64(peak)/(1<<20)))
	row("streaming: tokens for each allocation", fmt.Sprintf("%.0f", float64(count)/allocs))
}
