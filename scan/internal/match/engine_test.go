package match

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/internal/probe"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/lanes"
	"github.com/lexer/lexer/scan/internal/machinetest"
)

// A found is a match that is wanted, or an unmatched character if rule is -1.
type found struct{ rule, offset, length int }

// all returns the matches of text, the states at its end, and the steps taken. It
// asks for quota() matches at a time, and passes over switches that fail.
func all(shared *Shared, text string, engine probe.Engine, quota func() int) (list []found, states string, steps int) {
	var e Engine
	options := &setting.Match{Input: setting.Input{MaxTokenSize: 1 << 20}, MaxStackDepth: 30}
	e.Open(shared, options).OpenString(text, &options.Input, false)
	e.Probe(&engine, (*probe.Steps)(&steps))
	defer e.Release()
	add := func(rule int, offset int64, length int) {
		if rule < 0 || !e.m.Rules[rule].Skip {
			list = append(list, found{rule, int(offset), length})
		}
	}
	for {
		items := make([]Item, quota())
		var n, base int
		if engine != probe.Careful && e.Prepare() {
			n, base = e.Fill(items, nil)
		}
		for _, item := range items[:n] {
			add(int(item.Code)-FirstRule, e.in.Chunk.Offset+int64(base)+int64(item.Start), int(item.Len))
		}
		if n > 0 {
			continue
		}
		m, err := e.Next()
		if err == io.EOF {
			break
		}
		if m.Rule < 0 {
			m.Length = len(e.m.Character(e.Ahead(0).Rest()))
		} else {
			for _, sw := range e.m.Rules[m.Rule].Switches {
				_ = e.Switch(sw, e.Ahead(m.Length))
			}
		}
		add(m.Rule, e.Offset(), m.Length)
		e.Advance(m.Length, false)
	}
	states = fmt.Sprint(e.Start())
	for f := e.Stack(); f != nil; f = f.Below {
		states += fmt.Sprint(" ", f.Start, "@", f.Token.Offset())
	}
	return list, states, steps
}

func TestEveryWayFindsTheSameMatches(t *testing.T) {
	seeds, compiled := effort.Cases(150), 0
	for seed := range uint64(seeds) {
		g := oracle.NewGenerator(seed)
		g.Plain, g.Walled = seed%2 == 0, true
		starts := 1 + g.IntN(3)
		rules := append(g.Rules(starts), g.Rules(starts)...)
		for i := range 130 * g.IntN(2) * g.IntN(2) { // more than a tag has codes for
			rules = append(rules, oracle.Rule{Head: strings.NewReplacer("0", "a", "1", "b").Replace(fmt.Sprintf("%b", i)), In: []int{g.IntN(starts)}})
		}
		rules = append(rules, oracle.Rule{Head: `[abc]+`, Follow: `[ \n]`, In: []int{0}}, oracle.Rule{Head: `(?s:.)`, In: []int{0, 1, 2}[:starts]})
		extra := map[int][]machine.Switch{}
		for range 3 * (starts - 1) {
			rule := g.IntN(len(rules))
			extra[rule] = append(extra[rule], machine.Switch{Op: machine.Op(g.IntN(3)), Start: g.IntN(starts)})
		}
		m, err := machinetest.Compile(rules, starts, extra)
		if err != nil {
			continue
		}
		compiled++
		shared, text := NewShared(m), "#"+g.Input(1<<(6+g.IntN(10)))
		quota := func() int { return 1 << g.IntN(12) }
		want, wantStates, _ := all(shared, text, probe.Careful, quota)
		for _, engine := range []probe.Engine{probe.Fastest, probe.Blocks, probe.Plain} {
			got, states, _ := all(shared, text, engine, quota)
			require.Equal(t, len(want), len(got), "seed %d, engine %d", seed, engine)
			for i := range want {
				if want[i] != got[i] {
					require.Equal(t, want[i], got[i], "seed %d, engine %d", seed, engine)
				}
			}
			require.Equal(t, wantStates, states, "seed %d, engine %d", seed, engine)
		}
	}
	require.Greater(t, compiled, seeds/2)
}

func TestTokenLongerThanABlockIsScannedOnce(t *testing.T) {
	for _, skip := range []bool{false, true} {
		m, err := machinetest.Compile([]oracle.Rule{
			{Head: `/\*([^*]|\*+[^*/])*\*+/`, Skip: skip, In: []int{0}}, {Head: `\w+`, In: []int{0}},
		}, 1, nil)
		require.NoError(t, err)
		text := "/*" + strings.Repeat(" * a line\n", 5000) + "*/word"
		want := []found{{0, 0, len(text) - 4}, {1, len(text) - 4, 4}}
		if skip {
			want = want[1:]
		}
		got, _, steps := all(NewShared(m), text, probe.Blocks, func() int { return 8 })
		assert.Equal(t, want, got)
		assert.Less(t, steps, len(text)+lanes.Size)
	}
}

func TestConcurrentGridsStayWithinTheirBound(t *testing.T) {
	const starts = 16
	rule := oracle.Rule{Head: `[ab]*a[ab]{8}`}
	for start := range starts {
		rule.In = append(rule.In, start)
	}
	m, err := machinetest.Compile([]oracle.Rule{rule}, starts, nil)
	require.NoError(t, err)
	shared := NewShared(m)
	const room = 4 << 20
	shared.room = room
	var group sync.WaitGroup
	for start := range starts {
		group.Go(func() { shared.grid(start, 1<<30) })
	}
	group.Wait()
	size := 0
	for i := range shared.byStart {
		if grid := shared.byStart[i].grid.Load(); grid != nil {
			size += grid.Size
		}
	}
	assert.LessOrEqual(t, size, room)
	assert.Greater(t, size, room/2)
}
