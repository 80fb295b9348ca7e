package main

import (
	"fmt"
	"log"
	"runtime"
	"slices"
	"strings"
	"time"
)

// A contestant scans one input, as many times as it is told to, and returns how
// long that took and the sum of one pass.
type contestant struct {
	name    string
	run     func(passes int) (time.Duration, uint64)
	bytes   int  // of input in a pass
	checked bool // it has our rules, so it must have our sum
	stop    func()
	peer    string // the contestant to compare it with, if not the first
}

// beside returns c, to be compared with the named contestant.
func (c contestant) beside(peer string) contestant {
	c.peer = peer
	return c
}

// inProcess makes a contestant of a function that does one pass.
func inProcess(name string, bytes int, checked bool, pass func() uint64) contestant {
	return contestant{name: name, bytes: bytes, checked: checked, run: func(passes int) (time.Duration, uint64) {
		var sum uint64
		start := time.Now()
		for range passes {
			sum = pass()
		}
		return time.Since(start), sum
	}}
}

// speeds maps the names of contestants to their MB/s in each round.
type speeds map[string][]float64

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func (s speeds) of(name string) float64 { return median(s[name]) }

// ratio compares two contestants round by round, and returns the median.
func (s speeds) ratio(a, b string) float64 {
	ratios := slices.Clone(s[a])
	for i := range ratios {
		ratios[i] /= s[b][i]
	}
	return median(ratios)
}

// sample is long enough to include a fair share of garbage collection.
const sample = 40 * time.Millisecond

// race times the contestants in turn, round after round, so that a change in the
// machine's speed meets them all.
func race(contestants ...contestant) speeds {
	passes := make([]int, len(contestants))
	var want uint64
	for i, c := range contestants {
		c.run(1) // to warm up
		took, sum := c.run(1)
		if passes[i] = 1 + int(sample/max(took, 1)); i == 0 {
			want = sum
		} else if c.checked && sum != want {
			log.Fatalf("%s has the sum %d, but %s has %d", c.name, sum, contestants[0].name, want)
		}
	}
	samples := make([][]float64, len(contestants))
	for round := range *rounds {
		for turn := range contestants {
			i := turn
			if round%2 == 1 { // so that each follows both its neighbours
				i = len(contestants) - 1 - turn
			}
			c := contestants[i]
			runtime.GC() // nobody pays for another's garbage
			if passes[i] > 1 {
				c.run(passes[i]) // nor for starting cold, unless a pass is long anyway
			}
			took, _ := c.run(passes[i])
			samples[i] = append(samples[i], float64(c.bytes)*float64(passes[i])/1e6/took.Seconds())
		}
	}
	result := speeds{}
	for i, c := range contestants {
		if *best {
			samples[i] = slices.Repeat([]float64{slices.Max(samples[i])}, *rounds)
		}
		if result[c.name] = samples[i]; c.stop != nil {
			c.stop()
		}
	}
	return result
}

func header(cells ...string) {
	row(cells...)
	fmt.Println("|---" + strings.Repeat("|--:", len(cells)-1) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

// report prints a table with a column for each result: the speed of each of
// names, and then each ratio of two of them.
func report(titles []string, results []speeds, names []string, ratios ...[2]string) {
	header(append([]string{"MB/s"}, titles...)...)
	line := func(title string, cell func(speeds) string) {
		cells := []string{title}
		for _, r := range results {
			cells = append(cells, cell(r))
		}
		row(cells...)
	}
	for _, name := range names {
		line(name, func(r speeds) string { return fmt.Sprintf("%.0f", r.of(name)) })
	}
	for _, pair := range ratios {
		line(pair[0]+" ÷ "+pair[1], func(r speeds) string { return fmt.Sprintf("%.2f×", r.ratio(pair[0], pair[1])) })
	}
}
