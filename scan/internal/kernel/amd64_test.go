//go:build amd64 && !purego && !checked

package kernel

import (
	"testing"

	"github.com/lexer/lexer/internal/cpu"
)

// eachKernel runs test with each choice of kernels that the processor can run.
func eachKernel(t *testing.T, test func(t *testing.T)) {
	avx2, avx512 := cpu.AVX2, cpu.AVX512
	defer func() { cpu.AVX2, cpu.AVX512 = avx2, avx512 }()
	for _, choice := range []struct {
		name         string
		avx2, avx512 bool
	}{{"Go", false, false}, {"AVX2", true, false}, {"AVX-512", true, true}} {
		t.Run(choice.name, func(t *testing.T) {
			if choice.avx2 && !avx2 || choice.avx512 && !avx512 {
				t.Skip("the processor lacks it")
			}
			cpu.AVX2, cpu.AVX512 = choice.avx2, choice.avx512
			test(t)
		})
	}
}
