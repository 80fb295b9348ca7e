package scan_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/internal/probe"
	"github.com/lexer/lexer/internal/workload"
	"github.com/lexer/lexer/relex"
)

// A trial compares other ways to scan a mixture with a plain loop.
type trial struct {
	*mixture
	*oracle.Generator
	t            *testing.T
	observations []observation
	faults       []string
	end          string
}

// However the input is read, and however the parser looks around, it gets the tokens,
// positions and faults of a plain loop. Each action runs once, and each fault comes once,
// when it is first passed.
func TestFeaturesCombined(t *testing.T) {
	t.Parallel()
	eachMixture(t, 1500, 0.9, func(m *mixture) bool {
		tr := &trial{mixture: m, Generator: oracle.NewGenerator(m.seed), t: t}
		tr.observations, tr.faults, tr.end = tr.plainScan(workload.Engine(probe.Careful))
		runs := tr.runs
		for range 3 {
			tr.runs = 0
			snapshots, finished := tr.walk(0, nil)
			same(tr, true, !finished || runs == tr.runs, "runs of actions")
			// A scan that is resumed counts the turns of a loop anew. And an action that ran for
			// a layout, before the parser switched, runs again after the switch.
			if strings.Contains(tr.end, "in a loop") || tr.switchOdds > 0 && tr.laidOut && tr.acts {
				continue
			}
			for range min(len(snapshots), 3) {
				from := snapshots[tr.IntN(len(snapshots))]
				tr.walk(from.at, &from.Snapshot)
			}
		}
		if tr.recovery > 1 && tr.switchOdds == 0 {
			tr.document()
		}
		return true
	})
}

func same[T comparable](tr *trial, want, got T, what string) {
	if want != got {
		tr.t.Helper()
		require.Equal(tr.t, want, got, "%s: %v", what, tr.mixture)
	}
}

// A bookmark is a way back to a place in a scan, which it names by the number of calls of Next.
type bookmark struct {
	at int
	lexer.Mark[string]
	lexer.Snapshot
}

// open returns a scanner with some engine and some way to read.
func (tr *trial) open(text string, options []lexer.ScanOption) *scanner {
	options = append(options, workload.Engine([]probe.Engine{probe.Fastest, probe.Blocks, probe.Blocks, probe.Plain, probe.Careful}[tr.IntN(5)]))
	if tr.IntN(2) == 0 {
		return tr.lex.ScanString(text, options...)
	}
	return tr.lex.Scan(tr.Reader(text, 1<<tr.IntN(12)), options...)
}

// walk scans to the end, from the start or from a snapshot after the given number of tokens. It
// looks around on its way, and returns the snapshots that it has taken.
func (tr *trial) walk(first int, from *lexer.Snapshot) (snapshots []bookmark, finished bool) {
	var faults []string
	text, options := tr.input, tr.options(&faults)
	if from != nil {
		text, options = text[from.Pos().Offset:], append(options, lexer.Resume(*from))
	}
	s, last := tr.open(text, options), len(tr.observations)-1
	at, furthest, rewound := first, first, false
	var marks []bookmark
	var history []string
	// A switch that comes after Peek has run an action may be an error.
	mayPeek, mayMark, calm := tr.switchOdds == 0 || !tr.acts, tr.IntN(2) == 0, 6<<tr.IntN(5)
	for steps := 0; at < last || tr.IntN(3) > 0; steps++ {
		move := tr.IntN(calm)
		switch {
		case move == 0 && mayPeek:
			n := 1 + tr.IntN(1<<tr.IntN(6))
			history = append(history, fmt.Sprint("Peek", n))
			token, ok := s.Peek(n)
			if tr.switchOdds == 0 {
				same(tr, at+n < last, ok, fmt.Sprint(history))
				same(tr, tr.observations[min(at+n, last)].token, describeTokens(token), fmt.Sprint(history))
			}
		case move == 1 && mayMark:
			history = append(history, "Mark")
			marks = append(marks, bookmark{at: at, Mark: s.Mark()})
		case move == 2 && len(marks) > 0 && steps < 4*last+20:
			m := marks[len(marks)-1-tr.IntN(min(len(marks), 4))]
			history = append(history, fmt.Sprint("Rewind", m.at))
			s.Rewind(m.Mark)
			at, rewound = m.at, true
		case move == 3 && at < last:
			history = append(history, "Begin")
			s.Begin(s.State())
		case move == 4 && at < last:
			history = append(history, "Snapshot")
			snapshots = append(snapshots, bookmark{at: at, Snapshot: s.Snapshot()})
		case move == 5 && tr.IntN(4+last) < 2:
			tr.rest(s)
			return snapshots, false
		default:
			history = append(history, "Next")
			at = min(at+1, last)
			more := s.Next()
			if rewound && tr.switchOdds > 0 && tr.laidOut && errors.Is(s.Err(), lexer.ErrActionUndone) {
				return snapshots, false // the layout has looked at an action's text before the parser could switch again
			}
			same(tr, at < last, more, fmt.Sprint(first, history, s.Err()))
			if more {
				tr.parse(s, at)
			}
		}
		history, furthest = history[max(len(history)-30, 0):], max(furthest, at)
		tr.compare(s, at, first, faults, furthest, history)
	}
	same(tr, tr.end, describeFault(s.Err()), fmt.Sprint(first, history))
	return snapshots, true
}

// rest ends a scan with Rest.
func (tr *trial) rest(s *scanner) {
	from, state := s.Snapshot(), s.State()
	rest, err := io.ReadAll(s.Rest())
	require.NoError(tr.t, err)
	same(tr, tr.input[from.Pos().Offset:], string(rest), "Rest")
	same(tr, false, s.Next(), "Next after Rest")
	same(tr, state, s.State(), "State after Rest")
	same(tr, true, from.Same(s.Snapshot()), "Snapshot after Rest")
}

func (tr *trial) compare(s *scanner, at, first int, faults []string, furthest int, history []string) {
	want := tr.observations[at]
	want.faults = 0
	if got := observe(s); got != want && (at > first || first == 0) {
		same(tr, want, got, fmt.Sprint("from ", first, " at ", at, history))
	}
	if want := tr.faults[tr.observations[first].faults:tr.observations[furthest].faults]; !slices.Equal(want, faults) {
		require.Equal(tr.t, want, faults, "from %d at %d %v: %v", first, at, history, tr.mixture)
	}
}

// document checks one that comes to the input by an edit.
func (tr *trial) document() {
	start := tr.IntN(len(tr.input) + 1)
	end := min(start+tr.IntN(8), len(tr.input))
	doc := relex.New(tr.lex, tr.input[:start]+"a"+tr.input[end:], tr.options(nil)...)
	_, err := doc.Edit(start, start+1, tr.input[start:end])
	require.NoError(tr.t, err)
	same(tr, len(tr.observations)-2, doc.Len(), "tokens of a Document")
	for i, want := range tr.observations[1:] {
		same(tr, want.hidden, describeTokens(doc.Hidden(i)...), "a Document")
		if i < doc.Len() {
			same(tr, want.token, describeTokens(doc.Token(i)), "a Document")
		}
	}
	var faults []string
	for _, e := range doc.Errors() {
		faults = append(faults, describeFault(e))
	}
	want := tr.faults
	if tr.end != describeFault(nil) {
		want = append(want, tr.end)
	}
	same(tr, fmt.Sprintf("%q", want), fmt.Sprintf("%q", faults), "faults of a Document")
}
