//go:build amd64 && !purego && !checked

package kernel

import (
	"testing"

	"github.com/lexer/lexer/internal/cpu"
)

// eachKernel runs test with each choice of kernels that the processor can run.
func eachKernel(t *testing.T, test func(t *testing.T)) {
	avx2, avx512, amd := cpu.AVX2, cpu.AVX512, cpu.AMD
	defer func() { cpu.AVX2, cpu.AVX512, cpu.AMD = avx2, avx512, amd }()
	for _, choice := range []struct {
		name              string
		avx2, avx512, amd bool
	}{{"Go", false, false, false}, {"AVX2", true, false, false}, {"AVX2 for AMD", true, false, true}, {"AVX-512", true, true, amd}} {
		t.Run(choice.name, func(t *testing.T) {
			if choice.avx2 && !avx2 || choice.avx512 && !avx512 {
				t.Skip("the processor lacks it")
			}
			cpu.AVX2, cpu.AVX512, cpu.AMD = choice.avx2, choice.avx512, choice.amd
			test(t)
		})
	}
}
