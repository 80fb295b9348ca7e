package lexer_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lexer/lexer"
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
	if testing.Short() {
		t.Skip("each case runs to the limit")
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
		assert.Less(t, heap.Allocated(func() { err = lexer.Compile(r).Err() }), uint64(256<<20), name)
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
