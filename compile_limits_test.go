package lexer_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/heap"
)

func doubling(base string) *rules {
	r := newRules().Token("Fine", `x`).Token("Big", `{d60}`).Define("d0", base)
	for i := range 60 {
		r.Define(fmt.Sprint("d", i+1), fmt.Sprintf("{d%d}{d%d}", i, i))
	}
	return r
}

func TestCompileLimits(t *testing.T) {
	var limits []lexer.CompileOption // each case runs to them, so a quick run has a tenth of the defaults
	if !effort.Long() {
		limits = append(limits, lexer.MaxCompileMemory(20<<20), lexer.MaxCompileWork(15e6))
	}
	among := func(pattern string) *rules {
		return newRules().Token("Word", `[a-z]+`).Token("Big", pattern).Token("Int", `\d{1,20}`)
	}
	for name, r := range map[string]*rules{
		"exponential":    among(`[ab]*a[ab]{40}`),
		"bounded gap":    among(`[^"]*coder[^"]{0,300}`),
		"two gaps":       among(`[ac]{0,14}a[ac]{0,14}`),
		"large sets":     among(`(a?){1000}(.?){1000}[ab]*a[ab]{20}`),
		"large classes":  among(`\pL{1000}\pL{1000}\pL{1000}`),
		"folded ranges":  among(strings.Repeat(`(?i:[\x{0}-\x{fffe}])`, 2000)),
		"doubling":       doubling(`a`),
		"doubling empty": doubling(``),
		"in the context": newRules().Token("Word", `[a-z]+`).Token("Big", `a`).FollowedBy(`[ab]*a[ab]{40}`),
	} {
		var err error
		assert.Less(t, heap.Allocated(func() { err = lexer.Compile(r, limits...).Err() }), uint64(effort.Size(256<<20)), name)
		if err != nil || name != "two gaps" {
			_, limited := errors.AsType[*lexer.LimitError](err)
			assert.True(t, limited, "%s: %v", name, err)
			assert.Regexp(t, `^rule 2 \(Big\): .*MaxCompile(Memory|Work)$`, err, name)
		}
	}
}

func TestCompileLimitsAreAdjustable(t *testing.T) {
	r := newRules().Token("T", `[ab]*a[ab]{10}`)
	assert.Equal(t, "MaxCompileMemory", limitOf(lexer.Compile(r, lexer.MaxCompileMemory(100_000)).Err()))
	assert.Equal(t, "MaxCompileWork", limitOf(lexer.Compile(r, lexer.MaxCompileWork(10_000)).Err()))
	assert.Equal(t, "MaxCompileMemory", limitOf(lexer.Compile(r, lexer.MaxCompileMemory(0)).Err()))
	compile(t, r)
}

// limitOf returns the option whose limit err is about, if its message names that.
func limitOf(err error) string {
	if over, ok := errors.AsType[*lexer.LimitError](err); ok && strings.Contains(err.Error(), over.Option) {
		return over.Option
	}
	return ""
}

func TestLimitsBlameTheRuleWithTheLargeClass(t *testing.T) {
	for name, r := range map[string]*rules{
		"beside as long a rule": newRules().Token("Int", `\d{1,100}`).Token("Big", `\pL{1,100}`),
		"beside more states":    newRules().Token("Gap", `#[ab]*a[ab]{8}`).Token("Big", `\pL{100}`),
		"in the context":        newRules().Token("A", `a`).FollowedBy(`b`).Token("Big", `#`).FollowedBy(`\pL{15}c*`),
	} {
		err := lexer.Compile(r, lexer.MaxCompileMemory(6<<20)).Err()
		assert.Regexp(t, `^rule 2 \(Big\): .* 6291456 set by the option MaxCompileMemory$`, err, name)
	}
}

// The limits are what each pattern takes, to within 2%, when the automata are built over bytes.
func TestClassesCostNoMoreThanBytes(t *testing.T) {
	for _, c := range []struct {
		pattern      string
		memory, work int64
	}{
		{`[жз]*ж[жз]{9}`, 766_000, 134_000},
		{`[😀😁]*😀[😀😁]{9}`, 1_344_000, 204_000},
		{`.*a.{8}`, 1_442_000, 392_000},
		{`é{1000}`, 1_688_000, 115_000},
	} {
		l := lexer.Compile(newRules().Token("T", c.pattern), lexer.MaxCompileMemory(c.memory), lexer.MaxCompileWork(c.work))
		assert.NoError(t, l.Err(), c.pattern)
	}
}
